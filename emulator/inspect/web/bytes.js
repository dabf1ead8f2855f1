// Memory as rows of hex, and a byte as eight buttons.

import { make, redraw, toHex, toText } from "./dom.js";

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
export function showDump(element, name, bytes, unit = 1, prefix = "") {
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
 * @param {(bit: number) => string} addressOf
 */
export function showBits(element, value, addressOf) {
  for (let bit = 7; bit >= 0; bit -= 1) {
    const button = /** @type {HTMLButtonElement} */ (
      element.children[7 - bit] || element.appendChild(make("button", "", String(bit))));
    const isSet = ((value || 0) >> bit & 1) === 1;
    const address = value === null ? "" : addressOf(bit);
    button.title = button.dataset.address = address;
    button.disabled = !address;
    button.setAttribute("aria-pressed", String(isSet));
    button.dataset.command = `write ${address} ${isSet ? 0 : 1}`;
  }
}
