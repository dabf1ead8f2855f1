// Whatever comes from the emulator enters the page as text, through these helpers, never as markup.

/** @param {string} selector */
export function find(selector) {
  return /** @type {HTMLInputElement} */ (document.querySelector(selector));
}

/**
 * @param {string} tag
 * @param {string} className
 * @param {...(Node | string)} children
 */
export function make(tag, className, ...children) {
  const element = document.createElement(tag);
  element.className = className;
  element.append(...children);
  return element;
}

/**
 * Redraws only when what is shown has changed, so that clicks, selections and scrolling survive.
 * @param {Element} element
 * @param {unknown} content
 * @param {() => (Node | string)[]} draw
 */
export function redraw(element, content, draw) {
  const key = JSON.stringify(content);
  if (drawn.get(element) === key) return false;
  drawn.set(element, key);
  element.replaceChildren(...draw());
  return true;
}
/** @type {WeakMap<Element, string>} */
const drawn = new WeakMap();

/**
 * @param {string} selector
 * @param {string} text
 */
export function setText(selector, text) {
  const element = find(selector);
  if (element.textContent !== text) element.textContent = text;
}

/** @param {string} hex */
export const parseHex = (hex) => (hex ? hex.split(" ").map((pair) => parseInt(pair, 16)) : []);

/** @param {number} value */
export const toHex = (value) => value.toString(16).toUpperCase().padStart(2, "0");

/** @param {number[]} bytes */
export const toText = (bytes) =>
  bytes.map((value) => (value >= 32 && value < 127 ? String.fromCharCode(value) : ".")).join("");

/**
 * Text if it is text up to its end characters, and else hex with any longer text in it.
 * @param {string} hex
 * @param {boolean} isBinary - for a frame of a bus, whose check bytes may look like text
 */
export function summarise(hex, isBinary = false) {
  const bytes = parseHex(hex);
  const characters = isBinary ? "" : String.fromCharCode(...bytes);
  // eslint-disable-next-line no-control-regex
  const [, text, end] = /^([ -~]{2,})(\x10\x03[^]?|[\r\n\x03\x04]*)$/.exec(characters) || [];
  if (text) {
    const quoted = text.length > 60 ? `"${text.slice(0, 60)}" …` : `"${text}"`;
    return [quoted, ...bytes.slice(bytes.length - end.length).map(toHex)].join(" ");
  }
  const [inside] = /[A-Za-z0-9][ -~]{4,39}/.exec(characters) || [];
  const shown = inside ? 3 : 12;
  const start = bytes.slice(0, shown).map(toHex).join(" ") + (bytes.length > shown ? " …" : "");
  return inside ? `${start} "${inside}"` : start;
}

/**
 * @param {string} selector
 * @param {string[]} choices
 * @param {string} chosen
 * @param {(name: string) => string} labelOf
 */
export function showChoices(selector, choices, chosen, labelOf = (name) => name) {
  redraw(find(selector), [choices.map(labelOf), chosen], () =>
    choices.map((name) => new Option(labelOf(name), name, false, name === chosen)));
}
