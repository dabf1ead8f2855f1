// The mailboxes, their coordination bytes, and the input buffer.

import { execute } from "./api.js";
import { showBits, showDump } from "./bytes.js";
import { find, make, parseHex, redraw, setText, summarise, toHex } from "./dom.js";

/** @typedef {import("./api.js").Json} Json */

/**
 * @param {string} id
 * @param {Json} mailbox
 * @param {string} byteId
 * @param {Json} byte
 */
function showMailbox(id, mailbox, byteId, byte) {
  const bytes = parseHex(mailbox.memory);
  let used = bytes.length;
  while (used > 32 && bytes.slice(used - 1 - (used - 1) % 8, used).every((value) => value === 0)) {
    used -= 1 + (used - 1) % 8;
  }
  setText(`${id} .place`, mailbox.size ? `${mailbox.address} · length ${mailbox.length}`
                                       : `${mailbox.address || "not set"}, does not exist`);
  showDump(find(`${id} .dump`), String(mailbox.address), bytes.slice(0, used));
  showBits(find(`${byteId} .bits`), byte.value, (bit) => byte.address.startsWith("MB")
    ? `M${byte.address.slice(2)}.${bit}` : `${byte.address.replace("DL", "D")}.${bit + 8}`);
  const value = byte.value === null ? "" : `${byte.address} = ${toHex(byte.value)}H · `;
  setText(`${byteId} .meaning`, value + byte.meaning);
  find(byteId).classList.toggle("failed", Boolean(byte.code) && !byte.bit7);
}

/** @param {Json} buffer */
function showBuffer(buffer) {
  setText("#buffer-fill", `${buffer.telegrams} of 100 telegrams · ${buffer.bytes} of 1024 bytes`);
  redraw(find("#buffer"), buffer.entries, () => buffer.entries.map((/** @type {Json} */ entry) =>
    make("li", entry.code ? "error" : "", summarise(entry.hex), entry.code ? ` ${entry.meaning}` : "")));
}

/** @param {Json} state */
export function showMailboxes(state) {
  showMailbox("#send", state.send_mailbox, "#kbs", state.kbs);
  showMailbox("#receive", state.receive_mailbox, "#kbe", state.kbe);
  find("#input-buffer").hidden = !state.has_input_buffer;
  showBuffer(state.input_buffer);
}

find("#send-form").onsubmit = (event) => {
  event.preventDefault();
  execute(`send ${find("#send-text").value} within=5s`);
};
