// An area of the PLC's memory, in which values can be changed.

import { choice, execute } from "./api.js";
import { showDump } from "./bytes.js";
import { find, make, parseHex, showChoices } from "./dom.js";
import { addMarker } from "./keyboard.js";

/** @typedef {import("./api.js").Json} Json */

const panel = find("#memory");
/** @type {Json} */
let shown;

/** @param {Json} state */
export function showMemory(state) {
  shown = state;
  const dataBlocks = state.blocks.filter((/** @type {string} */ name) => name.startsWith("DB"));
  showChoices("#area", ["MB", "EB", "AB", "T", "Z", "SD", ...dataBlocks], choice.area);
  const { prefix, unit, hex } = state.memory;
  showDump(panel, state.plc + prefix, parseHex(hex), unit, prefix);
}

/** @param {HTMLElement} cell */
function edit(cell) {
  const input = /** @type {HTMLInputElement} */ (make("input", ""));
  input.value = cell.textContent || "";
  input.maxLength = input.value.length;
  input.setAttribute("aria-label", `${cell.title} in hex`);
  input.onkeydown = ({ key }) => {
    if (key === "Enter") execute(`write ${cell.title} 0x${input.value}`);
    if (key === "Enter" || key === "Escape") panel.focus();
  };
  input.onblur = () => {
    input.onblur = null;
    input.replaceWith(cell);
    showMemory(shown);
  };
  cell.replaceWith(input);
  input.select();
}

panel.addEventListener("click", ({ target }) => {
  if (target instanceof HTMLElement && target.matches(".cell")) edit(target);
});
addMarker(panel, ".cell", (cell) => cell.parentElement?.querySelectorAll(".cell").length || 1);
