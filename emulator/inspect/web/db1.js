// DB1, with its errors and warnings marked.

import { find, make, redraw, setText } from "./dom.js";

/** @typedef {import("./api.js").Json} Json */

/** @param {Json} db1 */
export function showDb1(db1) {
  /** @type {Json[]} */
  const findings = [...db1.errors.map((/** @type {Json} */ error) => ({ ...error, tone: "error" })),
                    ...db1.warnings.map((/** @type {Json} */ note) => ({ ...note, tone: "warning" }))];
  setText("#db1-verdict", db1.errors.length ? "has errors, so the PLC stays in STOP" : "is valid");
  redraw(find("#db1-findings"), findings, () => findings.map(({ tone, word, message, hint }) =>
    make("li", tone, tone === "error" ? `${word}H: ` : "", message, hint ? `; ${hint}` : "")));
  redraw(find("#db1-text"), db1, () => {
    const pieces = [];
    let done = 0;
    for (const { offset, length, tone } of [...findings].sort((a, b) => a.offset - b.offset)) {
      if (offset < done) continue;
      pieces.push(db1.text.slice(done, offset), make("mark", tone, db1.text.slice(offset, offset + length)));
      done = offset + length;
    }
    return [...pieces, db1.text.slice(done)];
  });
}
