// One block of the STEP 5 program with its values, and the cross reference that leads to it.

import { choice, request, urlOf } from "./api.js";
import { find, make, redraw, setText, showChoices } from "./dom.js";
import { addMarker } from "./keyboard.js";

/** @typedef {import("./api.js").Json} Json */

const CODE_BLOCK = /^[OPFS]B\d+$/;

/** @type {Json} */
export const program = { symbols: {}, input_bytes: [], output_bytes: [] };
const table = find("#statements");
let listingKey = "";
let wantedOffset = -1;
/** @type {{row: Json, element: HTMLElement}[]} */
let statements = [];
/** @type {Json} */
let status = {};
/** @type {string[]} */
let blocks = [];

/** @param {string} operand */
export function describe(operand) {
  const symbol = program.symbols[operand];
  return symbol ? `${operand}  -${symbol.name}  ${symbol.remark}`.trim() : operand;
}

/** @param {Json} state */
export const codeBlocks = (state) =>
  (state.blocks || []).filter((/** @type {string} */ name) => CODE_BLOCK.test(name));

export async function loadProgram() {
  Object.assign(program, await request(urlOf("program")));
  find("#symbols").replaceChildren(...Object.keys(program.symbols).map((operand) =>
    new Option(describe(operand), operand)));
}

/** @param {Json} row */
function makeRow(row) {
  const text = make("span", "statement", `:${row.text}`);
  if (row.operand) text.dataset[CODE_BLOCK.test(row.operand) ? "block" : "operand"] = row.operand;
  const remark = make("span", "remark", row.remark);
  remark.title = row.remark;
  return make("div", "line", make("span", "offset", toWord(row.offset)), make("span", "", row.label), text,
              ...["rlo", "operand", "accu", "accu"].map((name) => make("span", name)), remark);
}

/** @param {number} value */
const toWord = (value) => value.toString(16).toUpperCase().padStart(4, "0");

function showValues() {
  const byOffset = new Map(status.statements.map((/** @type {Json} */ one) => [one.offset, one]));
  for (const { row, element } of statements) {
    const one = /** @type {Json | undefined} */ (byOffset.get(row.offset));
    const operand = !one || one.operand === null ? "" : row.bit ? String(one.operand) : toWord(one.operand);
    const texts = one ? [one.rlo ? "1" : "0", operand, toWord(one.accu1), toWord(one.accu2)]
                      : ["", "", "", ""];
    texts.forEach((text, index) => redraw(element.children[3 + index], text, () => [text]));
    element.classList.toggle("skipped", !one);
    element.classList.toggle("true", Boolean(one?.rlo));
  }
}

function showWantedRow() {
  table.querySelector(".wanted")?.classList.remove("wanted");
  const wanted = table.querySelector(`[data-offset="${wantedOffset}"]`);
  wanted?.classList.add("wanted");
  // What leads to a statement stands above it.
  table.scrollTop = wanted instanceof HTMLElement ? wanted.offsetTop - 0.8 * table.clientHeight : 0;
}

/** @param {string} key */
async function loadListing(key) {
  listingKey = key;
  statements = [];
  const listing = await request(urlOf("block", { name: status.block }));
  if (!listing || key !== listingKey) return;
  table.replaceChildren(...listing.rows.flatMap((/** @type {Json} */ row) => {
    const element = makeRow(row);
    element.dataset.offset = row.offset;
    if (row.runs) statements.push({ row, element });
    return row.title ? [make("div", "title", row.title), element] : [element];
  }));
  showValues();
  showWantedRow();
}

/**
 * @param {string} block
 * @param {number} offset
 */
export function openBlock(block, offset = -1) {
  wantedOffset = offset;
  if (block === choice.block) return showWantedRow();
  choice.block = block;
  document.dispatchEvent(new Event("choice"));
}

/** @param {Json} use */
function makeUse({ block, offset, text, writes }) {
  const button = make("button", writes ? "writes" : "", `${block} ${toWord(offset)}  ${text}`);
  Object.assign(button.dataset, { block, offset });
  return button;
}

/** @param {string} operand  Or a symbol. */
export async function showUses(operand) {
  const answer = operand && blocks.length > 0 ? await request(urlOf("xref", { operand })) : null;
  find("#operand").value = operand;
  find("#uses").hidden = !answer;
  if (!answer) return;
  find("#uses").replaceChildren(make("b", "", describe(operand)), ...answer.uses.map(makeUse),
                                answer.uses.length > 0 ? "" : "No statement uses it.");
  const [first] = answer.uses;
  if (first?.writes) openBlock(first.block, first.offset);
}

/** @param {Json} state */
export function showProgram(state) {
  blocks = codeBlocks(state);
  if (blocks.length === 0) return;
  if (!blocks.includes(choice.block)) openBlock(blocks.includes("OB1") ? "OB1" : blocks[0]);
  showChoices("#block", blocks, choice.block, (name) => describe(name).slice(0, 24));
  find("#release").hidden = !state.held;
  if (state.status?.block !== choice.block) return;
  status = state.status;
  const age = status.age === null ? "has not run" : status.age > 0 ? `last ran ${status.age} s ago` : "runs";
  setText("#pass", state.mode === "STOP" ? "in STOP" : state.held ? "held" : age);
  const key = JSON.stringify([state.plc, status.block, status.address]);
  if (key !== listingKey) loadListing(key);
  showValues();
}

export function forgetListing() {
  listingKey = "";
}

find("#block").onchange = () => {
  openBlock(find("#block").value);
};
find("#operand").onchange = () => showUses(find("#operand").value.trim());
find("#program").onclick = ({ target }) => {
  const { block, offset } = /** @type {HTMLElement} */ (target).dataset;
  if (block && blocks.includes(block)) openBlock(block, Number(offset ?? -1));
};
addMarker(table, "[data-operand], [data-block]");
