// Keeps the page connected to the emulator.

import { choice, execute, request, urlOf } from "./api.js";
import { showDb1 } from "./db1.js";
import { find } from "./dom.js";
import { showAlert, showState } from "./panels.js";
import { forgetListing, loadProgram, showUses } from "./program.js";
import { addEvent, clearTraffic } from "./traffic.js";

const RETRY_MS = 500;

let lastEvent = 0;
let setupKey = "";
/** @type {import("./api.js").Json | null} */
let state = null;
/** @type {EventSource | null} */
let stream = null;

async function drawState() {
  if (!state) return;
  showState(state);
  // DB1 and the program are not in the state, so they are fetched whenever they may have changed.
  const key = JSON.stringify([state.plc, state.mode, state.stop_cause, state.settings, state.blocks]);
  if (key === setupKey || state.plcs.length === 0) return;
  setupKey = key;
  const [db1] = await Promise.all([request(urlOf("db1")), loadProgram()]);
  if (db1) showDb1(db1);
  showState(state);
}

function connect() {
  stream?.close();
  const { area, block } = choice;
  const source = new EventSource(urlOf("events", { area, block, since: String(lastEvent) }));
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
    choice.plc = next.plc;
    state = next;
    drawState();
  });
  // What comes back may be another emulator, so nothing is taken over.
  source.onerror = () => {
    source.close();
    document.body.classList.add("offline");
    showAlert("The emulator has gone. Trying to reach it again…", false);
    [choice.plc, choice.block, lastEvent, setupKey] = ["", "", 0, ""];
    forgetListing();
    window.setTimeout(connect, RETRY_MS);
  };
}

document.onclick = ({ target }) => {
  const element = /** @type {HTMLElement} */ (target);
  const { command, fault, operand } = (element.closest("button") || element).dataset;
  if (command) execute(command, Boolean(element.closest(".of-plc")));
  if (fault) execute(`fault ${fault} from=${find("#fault-from").value}`, false);
  if (operand) showUses(operand);
};
find("#devices").onkeydown = ({ key, target }) => {
  const field = /** @type {HTMLInputElement} */ (target);
  if (!field.matches("input") || field.readOnly) return;
  if (key === "Enter") execute(`write ${field.name} ${field.value}`);
  if (key === "Enter" || key === "Escape") field.blur();
};
find("#devices").addEventListener("focusout", drawState);
find("#area").onchange = () => {
  choice.area = find("#area").value;
  connect();
};
find("#plc").onchange = () => {
  choice.plc = find("#plc").value;
  connect();
};
document.addEventListener("choice", connect);
find("#save").setAttribute("href", urlOf("scenario"));
connect();
