// The sequence diagram, with a lane for each station.

import { showDump } from "./bytes.js";
import { find, make, parseHex, redraw, summarise, toText } from "./dom.js";
import { addMarker } from "./keyboard.js";

/** @typedef {import("./api.js").Json} Json */

const MAX_EVENTS = 2000;
const MAX_ROWS = 400;
// A few frames between the events of another line are not worth a row of their own.
const SHORTEST_IDLE_RUN = 10;

const list = find("#traffic");
/** @type {Json[]} */
let lines = [];
/** @type {string[]} */
let lanes = [];
/** @type {Json[]} */
let events = [];
/** @type {WeakMap<Json, HTMLElement>} */
let rows = new WeakMap();
let idleFrames = 0;
let followsEnd = true;
let lastTop = 0;
let paused = false;
let isDrawDue = false;

/** @param {Json} line */
const nearStations = (line) =>
  (line.stations.length > 0 ? line.stations : [{ name: line.near }]);

/** @param {string} name */
const placeOf = (name) => 100 * lanes.indexOf(name) / (lanes.length - 1);

/**
 * The stations at its near and far ends. A broadcast goes to the furthest.
 * @param {Json} event
 * @returns {string[]}
 */
function endsOf(event) {
  const line = lines.find(({ name }) => name === event.line) || lines[0];
  const stations = nearStations(line);
  const station = stations.find((/** @type {Json} */ { address }) => address === event.address);
  return [(station || stations[0]).name, line.far];
}

/** @param {Json} event */
function makeRow(event) {
  const tag = lines.find(({ name }) => name === event.line)?.is_tagged ? `[${event.line}] ` : "";
  const mark = event.mark?.endsWith("error") ? ` (${event.mark.replace("_", " ")})` : "";
  const bytes = event.hex ? make("b", "", summarise(event.hex, event.address !== undefined)) : "";
  const label = make("div", "label", tag, bytes, event.text + mark);
  const lane = make("div", "lane", label);
  if (event.direction) {
    const [left, right] = endsOf(event).map(placeOf);
    const arrow = lane.appendChild(make("div", "arrow"));
    arrow.style.marginLeft = `${left}%`;
    arrow.style.width = `${right - left}%`;
    // A label begins at its sender, as far as that leaves it room.
    const margin = (/** @type {number} */ percent) => `max(0px, min(${percent}%, 100% - 36ch))`;
    if (event.direction === "from_plc") label.style.marginLeft = margin(left);
    if (event.direction === "to_plc") label.style.marginRight = margin(100 - right);
  }
  const row = make("div", `event ${event.direction || "note"} ${event.tone}`,
                   make("time", "", event.time?.toFixed(3) || ""), lane);
  row.onclick = ({ target }) => {
    if (!(/** @type {Element} */ (target).closest(".details"))) toggleDetails(row, event);
  };
  return row;
}

/**
 * @param {HTMLElement} row
 * @param {Json} event
 */
function toggleDetails(row, event) {
  const open = row.querySelector(".details");
  if (open) return open.remove();
  const bytes = parseHex(event.hex);
  const dump = make("div", "dump");
  showDump(dump, "", bytes);
  const size = bytes.length > 0 ? ` · bytes on the line: ${bytes.length}` : "";
  row.append(make("div", "details", event.text + size, dump));
}

/** @param {Json} event */
function searchText(event) {
  const stations = event.direction ? endsOf(event) : [];
  const parts = [event.text, event.hex, toText(parseHex(event.hex)), event.line, ...stations];
  return parts.join(" ").toLowerCase();
}

function draw() {
  isDrawDue = false;
  if (lines.length === 0) return;
  const filter = find("#filter").value.trim().toLowerCase();
  const showsNotes = find("#notes").checked;
  const wanted = events
    .filter((event) => showsNotes || event.direction || event.tone !== "normal")
    .filter((event) => !filter || searchText(event).includes(filter))
    .slice(-MAX_ROWS)
    .map((event) => {
      const row = rows.get(event) || makeRow(event);
      rows.set(event, row);
      return row;
    });
  // Rows that stay are left in place, so that a click or a selection in them survives.
  const staying = new Set(/** @type {Element[]} */ (wanted));
  for (const row of [...list.children]) if (!staying.has(row)) row.remove();
  let next = list.firstElementChild;
  for (const row of wanted) {
    if (row === next) next = next.nextElementSibling;
    else list.insertBefore(row, next);
  }
  if (followsEnd) list.scrollTop = list.scrollHeight;
  lastTop = list.scrollTop;
}

/** @param {Json} event */
function foldIdleFrame({ time, line }) {
  const frames = idleFrames + 1 + (events[events.length - 1]?.frames ? events.pop()?.frames : 0);
  idleFrames = frames < SHORTEST_IDLE_RUN ? frames : 0;
  const text = `${frames} frames of idle polling`;
  if (idleFrames === 0) events.push({ time, line, tone: "normal", text, frames });
}

/** @param {Json} event */
export function addEvent(event) {
  if (event.idle) {
    foldIdleFrame(event);
  } else {
    events.push(event);
  }
  if (events.length > MAX_EVENTS) events.shift();
  if (paused || isDrawDue) return;
  isDrawDue = true;
  requestAnimationFrame(draw);
}

/** @param {Json[]} all */
export function showLanes(all) {
  const hasChanged = redraw(find("#lanes"), all, () => {
    lines = all;
    // Each line's near end comes to the left of its far end, so a line that leads to another goes first.
    const farEnds = new Set(lines.map(({ far }) => far));
    const ordered = [...lines].sort((a, b) => Number(farEnds.has(a.near)) - Number(farEnds.has(b.near)));
    const nearEnds = ordered.flatMap(nearStations).map(({ name }) => name);
    lanes = [...new Set([...nearEnds, ...ordered.map(({ far }) => far)])];
    return lanes.map((name) => {
      const heading = make("b", "", name);
      heading.title = name;
      heading.style.left = `${placeOf(name)}%`;
      heading.style.transform = `translateX(-${placeOf(name)}%)`;
      heading.style.maxWidth = `${100 / lanes.length}%`;
      return heading;
    });
  });
  if (!hasChanged) return;
  list.style.setProperty("--lifelines", lanes.map((name) =>
    `linear-gradient(var(--edge) 0 0) ${placeOf(name)}% / 2px 100% no-repeat`).join());
  rows = new WeakMap();
  draw();
}

export function clearTraffic() {
  events = [];
  draw();
}

// Only the user's scrolling counts. A panel that appears above also moves the end out of sight.
list.onscroll = () => {
  if (list.scrollTop !== lastTop) followsEnd = list.scrollHeight - list.scrollTop - list.clientHeight < 40;
};
find("#clear").onclick = clearTraffic;
find("#notes").onchange = find("#filter").oninput = draw;
find("#pause").onclick = () => {
  paused = !paused;
  find("#pause").textContent = paused ? "Resume" : "Pause";
  draw();
};
addMarker(list, ".event");
