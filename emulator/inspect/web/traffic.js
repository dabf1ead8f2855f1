// The sequence diagram.

import { find, make, summarise } from "./dom.js";

/**
 * @typedef {{time?: number, line?: string, kind: string, direction?: string, hex?: string,
 *            mark?: string, tone: string, text: string}} TraceEvent
 */

const MAX_ROWS = 400;
// Beyond this many a frame nobody could read them, and drawing them would slow the page.
const MAX_NEW_ROWS = 100;

const list = find("#traffic");
/** @type {TraceEvent[]} */
let waiting = [];
let leftOut = 0;
let paused = false;

/** @param {TraceEvent} event */
function draw(event) {
  const line = event.line && !["SI2", "PC"].includes(event.line) ? `[${event.line}] ` : "";
  const mark = event.mark && event.mark.endsWith("error") ? ` (${event.mark.replace("_", " ")})` : "";
  const words = make("span", "", line, ...(event.hex ? [make("b", "", summarise(event.hex))] : []),
                     event.text + mark);
  words.title = `${event.text}\n${event.hex || ""}`;
  return make("div", `event ${event.direction || "note"} ${event.tone}`,
              make("time", "", event.time === undefined ? "" : event.time.toFixed(3)),
              make("div", "lane", make("div", "label", words)));
}

function flush() {
  if (paused || waiting.length === 0) return;
  const atEnd = list.scrollHeight - list.scrollTop - list.clientHeight < 40;
  if (leftOut > 0) waiting.unshift({ kind: "note", tone: "warning", text: `(${leftOut} not drawn)` });
  list.append(...waiting.map(draw));
  waiting = [];
  leftOut = 0;
  while (list.childElementCount > MAX_ROWS) list.children[0].remove();
  if (atEnd) list.scrollTop = list.scrollHeight;
}

/** @param {TraceEvent} event */
export function addEvent(event) {
  if (waiting.push(event) === 1) requestAnimationFrame(flush);
  if (waiting.length <= (list.childElementCount < MAX_ROWS ? MAX_ROWS : MAX_NEW_ROWS)) return;
  waiting.shift();
  leftOut += 1;
}

export function clearTraffic() {
  waiting = [];
  leftOut = 0;
  list.replaceChildren();
}

find("#clear").onclick = clearTraffic;
find("#notes").onchange = () => list.classList.toggle("without-notes", !find("#notes").checked);
find("#pause").onclick = () => {
  paused = !paused;
  find("#pause").textContent = paused ? "Resume" : "Pause";
  flush();
};
