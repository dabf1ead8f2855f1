// The inputs and outputs: those that the program uses, and two bytes of the user's choice.

import { showBits } from "./bytes.js";
import { find, make, parseHex, redraw } from "./dom.js";
import { addMarker } from "./keyboard.js";
import { describe, program } from "./program.js";

/** @typedef {import("./api.js").Json} Json */

const rows = find("#image-rows");
/** @type {Json} */
let shown;

/**
 * @param {Element} column
 * @param {string} letter
 * @param {number[]} image
 * @param {number[]} used
 */
function showColumn(column, letter, image, used) {
  const start = Math.min(Math.max(Math.trunc(Number(find("#image-start").value)), 0), 126);
  const bytes = [...new Set([...used, start, start + 1])].sort((a, b) => a - b);
  redraw(column, bytes, () =>
    bytes.flatMap((byte) => [make("span", "", letter + byte), make("span", "bits")]));
  bytes.forEach((byte, index) =>
    showBits(column.children[2 * index + 1], image[byte], (bit) => `${letter}${byte}.${bit}`));
  for (const button of column.querySelectorAll("button")) {
    const address = String(button.dataset.address);
    button.title = describe(address);
    button.tabIndex = -1;
    if (letter === "E") continue;
    button.dataset.operand = address;
    delete button.dataset.command;
  }
}

/** @param {Json} state */
export function showImages(state) {
  shown = state;
  showColumn(rows.children[0], "E", parseHex(state.inputs), program.input_bytes);
  showColumn(rows.children[1], "A", parseHex(state.outputs), program.output_bytes);
}

find("#image-start").oninput = () => showImages(shown);
addMarker(rows, "button", () => 8);
