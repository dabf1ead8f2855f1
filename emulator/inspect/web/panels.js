// Shows the state. A button that acts carries a console command in `data-command`.

import { showDevices } from "./devices.js";
import { find, make, parseHex, redraw, setText, summarise, toHex, toText } from "./dom.js";

/** @typedef {Record<string, any>} Json  The fields are listed in docs/http-api.md. */

const BYTES_IN_A_ROW = 8;
/** @type {WeakMap<Element, {name: string, bytes: number[]}>} */
const dumps = new WeakMap();

/**
 * Hex and text, with the bytes lit that have changed. Only rows that differ are drawn again.
 * @param {Element} element
 * @param {string} name  Changes are not lit when this changes.
 * @param {number[]} bytes
 * @param {number} unit  Bytes in a value.
 * @param {string} prefix  Of the values' addresses, if they can be edited.
 */
function showDump(element, name, bytes, unit = 1, prefix = "") {
  const before = dumps.get(element);
  const old = before && before.name === name ? before.bytes : null;
  if (!old) element.replaceChildren();
  dumps.set(element, { name, bytes });
  const rows = Math.ceil(bytes.length / BYTES_IN_A_ROW);
  while (element.childElementCount > rows) element.children[rows].remove();
  for (let index = 0; index < rows; index += 1) {
    const row = element.children[index] || element.appendChild(make("div", "row"));
    if (row.querySelector("input")) continue;
    const start = index * BYTES_IN_A_ROW;
    const content = bytes.slice(start, start + BYTES_IN_A_ROW);
    redraw(row, content, () => {
      const cells = [];
      for (let at = start; at < start + content.length; at += unit) {
        const value = bytes.slice(at, at + unit);
        const changed = old && value.some((byte, i) => byte !== (old[at + i] || 0));
        const look = changed ? "changed" : value.some(Boolean) ? "" : "zero";
        const cell = make("span", `cell ${look}`, value.map(toHex).join(""));
        if (prefix) cell.title = prefix + at / unit;
        cells.push(cell);
      }
      return [make("span", "offset", String(start / unit)), ...cells,
              make("span", "text", toText(content))];
    });
  }
}

/**
 * Eight buttons, which stay in place while their state changes, so that no click is lost.
 * @param {Element} element
 * @param {number | null} value
 * @param {(bit: number) => string} addressOf  Empty for a bit that cannot be clicked.
 */
function showBits(element, value, addressOf) {
  for (let bit = 7; bit >= 0; bit -= 1) {
    const button = /** @type {HTMLButtonElement} */ (
      element.children[7 - bit] || element.appendChild(make("button", "", String(bit))));
    const isSet = ((value || 0) >> bit & 1) === 1;
    button.title = value === null ? "" : addressOf(bit);
    button.disabled = !button.title;
    button.setAttribute("aria-pressed", String(isSet));
    button.dataset.command = `write ${button.title} ${isSet ? 0 : 1}`;
  }
}

/**
 * @param {string} id
 * @param {Json} mailbox
 * @param {string} byteId
 * @param {Json} byte
 */
function showMailbox(id, mailbox, byteId, byte) {
  const bytes = parseHex(mailbox.memory);
  let used = bytes.length;
  while (used > 32 && bytes.slice(used - 1 - (used - 1) % 8, used).every((value) => value === 0)) {
    used -= 1 + (used - 1) % 8;
  }
  setText(`${id} .place`, mailbox.size ? `${mailbox.address} · ${mailbox.length} bytes of data`
                                       : `${mailbox.address || "not set"}, does not exist`);
  showDump(find(`${id} .dump`), String(mailbox.address), bytes.slice(0, used));
  showBits(find(`${byteId} .bits`), byte.value, (bit) => byte.address.startsWith("MB")
    ? `M${byte.address.slice(2)}.${bit}` : `${byte.address.replace("DL", "D")}.${bit + 8}`);
  const value = byte.value === null ? "" : `${byte.address} = ${toHex(byte.value)}H · `;
  setText(`${byteId} .meaning`, value + byte.meaning);
  find(byteId).classList.toggle("failed", Boolean(byte.code) && !byte.bit7);
}

/** @param {Json} state */
function showPlcHeader(state) {
  find("#run").setAttribute("aria-pressed", String(state.mode === "RUN"));
  find("#stop").setAttribute("aria-pressed", String(state.mode === "STOP"));
  setText("#driver", `${state.driver} · ${state.line}`);
  const settings = Object.entries({ ...state.settings, program: state.program })
    .map(([name, value]) => `${name.replace(/.*\((\w+)\)/, "$1")} ${value}`).join(" · ");
  setText("#settings", settings);
  find("#settings").title = settings;
  showAlert(state.stop_cause ? `STOP: ${state.stop_cause}` : state.caveat, !state.stop_cause);
}

/** @param {Json} state */
function showLine(state) {
  find(".port").hidden = !state.port;
  setText("#port", state.port || "");
  setText("#client", state.client ? "in use" : "no client");
  find("#client-led").classList.toggle("on", state.client);
  const [near, far] = state.ends;
  setText("#near", near);
  setText("#far", far);
  setText("#fault-from [value=plc]", `from ${near}`);
  setText("#fault-from [value=pc]", `from ${far}`);
  const { telegrams_sent: sent, telegrams_received: received, retries, timeouts } = state.counters;
  setText("#counters", `sent ${sent} · received ${received} · retries ${retries} · timeouts ${timeouts}`);
}

/**
 * @param {string} text
 * @param {boolean} isMild
 */
export function showAlert(text, isMild) {
  setText("#alert", text);
  find("#alert").hidden = !text;
  find("#alert").className = isMild ? "mild" : "";
}

/** @param {Json} buffer */
function showBuffer(buffer) {
  setText("#buffer-fill", `${buffer.telegrams} of 100 telegrams · ${buffer.bytes} of 1024 bytes`);
  redraw(find("#buffer"), buffer.entries, () => buffer.entries.map((/** @type {Json} */ entry) =>
    make("li", entry.code ? "error" : "", summarise(entry.hex), entry.code ? ` ${entry.meaning}` : "")));
}

/** @param {Json} faults */
function showFaults(faults) {
  setText("#armed", faults.armed.length ? `${faults.armed.length} armed` : "");
  redraw(find("#faults"), faults, () => faults.possible.map((/** @type {string} */ kind) => {
    const button = make("button", "", kind);
    button.dataset.fault = kind;
    button.setAttribute("aria-pressed", String(faults.armed.includes(kind)));
    return button;
  }));
}

/** @param {Json} state */
export function showImages(state) {
  const start = Math.min(Math.max(Math.trunc(Number(find("#image-start").value)), 0), 126);
  const rows = find("#image-rows");
  const places = [start, start + 1].flatMap((byte) => [{ letter: "E", byte }, { letter: "A", byte }]);
  redraw(rows, start, () => places.flatMap(({ letter, byte }) =>
    [make("span", "", letter + byte), make("span", "bits")]));
  places.forEach(({ letter, byte }, index) => {
    const value = parseHex(letter === "E" ? state.inputs : state.outputs)[byte];
    showBits(rows.children[2 * index + 1], value, (bit) => (letter === "E" ? `E${byte}.${bit}` : ""));
  });
}

/**
 * @param {string} selector
 * @param {string[]} choices
 * @param {string} chosen
 */
function showChoices(selector, choices, chosen) {
  redraw(find(selector), [choices, chosen], () =>
    choices.map((name) => new Option(name, name, false, name === chosen)));
}

/**
 * @param {Json} state
 * @param {string} area
 */
export function showState(state, area) {
  const hasPlc = state.plcs.length > 0;
  document.body.classList.toggle("without-plc", !hasPlc);
  setText("#title", hasPlc ? "S5-95U" : state.devices[0].name);
  showLine(state);
  showFaults(state.faults);
  showFindings(state.findings);
  showDevices(state.devices);
  if (!hasPlc) {
    setText("#driver", state.line);
    showAlert("", true);
    return;
  }
  showPlcHeader(state);
  showChoices("#plc", state.plcs, state.plc);
  find("#plc").hidden = state.plcs.length < 2;
  showMailbox("#send", state.send_mailbox, "#kbs", state.kbs);
  showMailbox("#receive", state.receive_mailbox, "#kbe", state.kbe);
  showBuffer(state.input_buffer);
  showImages(state);
  const dataBlocks = state.blocks.filter((/** @type {string} */ name) => name.startsWith("DB"));
  showChoices("#area", ["MB", "EB", "AB", "T", "Z", "SD", ...dataBlocks], area);
  const { prefix, unit, hex } = state.memory;
  showDump(find("#memory"), state.plc + prefix, parseHex(hex), unit, prefix);
}

/** @param {Json[]} findings */
function showFindings(findings) {
  find("#findings").hidden = findings.length === 0;
  redraw(find("#findings ul"), findings, () => findings.map((finding) =>
    make("li", finding.severity, make("b", "", `${finding.rule}: `), finding.message,
         finding.count > 1 ? ` (${finding.count} times)` : "",
         make("small", "", `On the plant, ${finding.consequence}. To mend it, ${finding.remedy}.`))));
}

/** @param {Json} db1 */
export function showDb1(db1) {
  /** @type {Json[]} */
  const findings = [...db1.errors.map((/** @type {Json} */ error) => ({ ...error, tone: "error" })),
                    ...db1.warnings.map((/** @type {Json} */ note) => ({ ...note, tone: "warning" }))];
  setText("#db1-verdict", db1.errors.length ? "has errors, so the PLC stays in STOP" : "is valid");
  redraw(find("#db1-findings"), findings, () => findings.map(({ tone, word, message, hint }) =>
    make("li", tone, tone === "error" ? `${word}H: ` : "", message, hint ? `; ${hint}` : "")));
  redraw(find("#db1-text"), db1, () => {
    const pieces = [];
    let done = 0;
    for (const { offset, length, tone } of [...findings].sort((a, b) => a.offset - b.offset)) {
      if (offset < done) continue;
      pieces.push(db1.text.slice(done, offset), make("mark", tone, db1.text.slice(offset, offset + length)));
      done = offset + length;
    }
    return [...pieces, db1.text.slice(done)];
  });
}
