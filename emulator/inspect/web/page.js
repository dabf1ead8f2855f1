// Keeps the page connected to the emulator, and turns what the user does into console commands.

import { find, make } from "./dom.js";
import { showAlert, showDb1, showImages, showState } from "./panels.js";
import { addEvent, clearTraffic } from "./traffic.js";

const RETRY_MS = 500;
const TOAST_MS = 6000;

const token = new URLSearchParams(location.search).get("token") || "";
let plc = "";
let area = "MB";
let lastEvent = 0;
let db1Key = "";
let toastTimer = 0;
/** @type {import("./panels.js").Json | null} */
let state = null;
/** @type {EventSource | null} */
let stream = null;

/**
 * @param {string} path
 * @param {Record<string, string>} parameters
 */
const urlOf = (path, parameters = {}) =>
  `/v1/${path}?${new URLSearchParams({ token, plc, ...parameters })}`;

/** @param {string} text */
function toast(text) {
  find("#toast").textContent = text.trim();
  find("#toast").hidden = false;
  clearTimeout(toastTimer);
  toastTimer = window.setTimeout(() => { find("#toast").hidden = true; }, TOAST_MS);
}

/**
 * @param {string} command
 * @param {boolean} isForPlc
 */
async function execute(command, isForPlc = true) {
  const body = plc && isForPlc ? `${command} plc=${JSON.stringify(plc)}` : command;
  try {
    const answer = await (await fetch(urlOf("command"), { method: "POST", body })).json();
    if (!answer.ok) toast(answer.error || answer.text);
  } catch (error) {
    toast("The emulator does not answer.");
  }
}

async function drawState() {
  if (!state) return;
  showState(state, area);
  // DB1 itself is not in the state, so it is fetched whenever something that hangs on it changes.
  const key = JSON.stringify([state.plc, state.mode, state.stop_cause, state.settings, state.blocks]);
  if (key === db1Key || state.plcs.length === 0) return;
  db1Key = key;
  showDb1(await (await fetch(urlOf("db1"))).json());
}

function connect() {
  if (stream) stream.close();
  const source = new EventSource(urlOf("events", { area, since: String(lastEvent) }));
  stream = source;
  source.onopen = () => {
    if (document.body.classList.contains("offline")) clearTraffic();
    document.body.classList.remove("offline");
  };
  source.addEventListener("trace", ({ data }) => {
    const event = JSON.parse(data);
    lastEvent = event.number;
    addEvent(event);
  });
  source.addEventListener("skipped", ({ data }) => addEvent({ kind: "note", tone: "warning", text: data }));
  source.addEventListener("state", ({ data }) => {
    const next = JSON.parse(data);
    plc = next.plc;
    state = next;
    drawState();
  });
  // What comes back may be another emulator, so nothing is taken over.
  source.onerror = () => {
    source.close();
    document.body.classList.add("offline");
    showAlert("The emulator has gone. Trying to reach it again…", false);
    [plc, lastEvent, db1Key] = ["", 0, ""];
    window.setTimeout(connect, RETRY_MS);
  };
}

/** @param {HTMLElement} cell */
function edit(cell) {
  const input = /** @type {HTMLInputElement} */ (make("input", ""));
  input.value = cell.textContent || "";
  input.maxLength = input.value.length;
  input.setAttribute("aria-label", `${cell.title} in hex`);
  input.onkeydown = ({ key }) => {
    if (key === "Enter") execute(`write ${cell.title} 0x${input.value}`);
    if (key === "Enter" || key === "Escape") input.blur();
  };
  input.onblur = () => {
    input.onblur = null;
    input.replaceWith(cell);
    drawState();
  };
  cell.replaceWith(input);
  input.select();
}

document.onclick = ({ target }) => {
  const element = /** @type {HTMLElement} */ (target);
  const { command, fault } = (element.closest("button") || element).dataset;
  if (command) execute(command, Boolean(element.closest(".of-plc")));
  if (fault) execute(`fault ${fault} from=${find("#fault-from").value}`, false);
  if (element.matches("#memory .cell")) edit(element);
};
find("#send-form").onsubmit = (event) => {
  event.preventDefault();
  execute(`send ${find("#send-text").value} within=5s`);
};
find("#devices").onkeydown = ({ key, target }) => {
  const field = /** @type {HTMLInputElement} */ (target);
  if (!field.matches("input") || field.readOnly) return;
  if (key === "Enter") execute(`write ${field.name} ${field.value}`);
  if (key === "Enter" || key === "Escape") field.blur();
};
find("#devices").addEventListener("focusout", drawState);
find("#area").onchange = () => {
  area = find("#area").value;
  connect();
};
find("#plc").onchange = () => {
  plc = find("#plc").value;
  connect();
};
find("#image-start").oninput = () => state && showImages(state);
find("#save").setAttribute("href", urlOf("scenario"));
connect();
