// Decides which panels apply, and shows the header, the faults and the findings.
// A button that acts carries a console command in `data-command`.

import { showDevices } from "./devices.js";
import { find, make, redraw, setText, showChoices } from "./dom.js";
import { showImages } from "./images.js";
import { showMailboxes } from "./mailboxes.js";
import { showMemory } from "./memory.js";
import { codeBlocks, showProgram } from "./program.js";
import { showLanes } from "./traffic.js";

/** @typedef {import("./api.js").Json} Json */

/** @param {Json} state */
function showPlcHeader(state) {
  find("#run").setAttribute("aria-pressed", String(state.mode === "RUN"));
  find("#stop").setAttribute("aria-pressed", String(state.mode === "STOP"));
  showChoices("#plc", state.plcs, state.plc);
  find("#plc").hidden = state.plcs.length < 2;
  const settings = Object.entries({ ...state.settings, program: state.program });
  redraw(find("#settings"), settings, () => settings.map(([name, value]) =>
    make("span", "", name.replace(/.*\((\w+)\)/, "$1"), " ", make("b", "", value))));
}

/** @param {Json} state */
function showLine(state) {
  find(".port").hidden = !state.port;
  setText("#port", state.port || "");
  setText("#client", state.client ? "in use" : "no client");
  find("#client-led").classList.toggle("on", state.client);
  const [near, far] = state.ends;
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

/** @param {Json[]} findings */
function showFindings(findings) {
  find("#findings").hidden = findings.length === 0;
  redraw(find("#findings ul"), findings, () => findings.map((finding) =>
    make("li", finding.severity, make("b", "", `${finding.rule}: `), finding.message,
         finding.count > 1 ? ` (${finding.count} times)` : "",
         make("small", "", `On the plant, ${finding.consequence}. To mend it, ${finding.remedy}.`))));
}

/** @param {Json} state */
export function showState(state) {
  const hasPlc = state.plcs.length > 0;
  const isSerial = state.lines[0].is_serial;
  const parts = { plc: hasPlc, line: isSerial, mailboxes: state.has_mailboxes,
                  program: codeBlocks(state).length > 0 };
  for (const [part, applies] of Object.entries(parts)) {
    document.body.classList.toggle(`with-${part}`, Boolean(applies));
  }
  setText("#title", hasPlc ? "S5-95U" : state.devices[0].name);
  setText("#driver", [state.driver, isSerial && state.line].filter(Boolean).join(" · "));
  const stop = [state.stop_cause, state.stop_details].filter(Boolean).join("; ");
  showAlert(stop ? `STOP: ${stop}` : state.caveat || "", !stop);
  showLine(state);
  showLanes(state.lines);
  showFaults(state.faults);
  showFindings(state.findings);
  showDevices(state.devices);
  if (!hasPlc) return;
  showPlcHeader(state);
  showMailboxes(state);
  showProgram(state);
  showImages(state);
  showMemory(state);
}
