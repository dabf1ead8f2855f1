// Lets the arrow keys reach what the mouse can click, where one tab stop for each would be too many.

/**
 * A marker stands in for the focus, which would be lost whenever a value is drawn anew.
 * @param {HTMLElement} container
 * @param {string} selector  Of the items.
 * @param {(item: Element) => number} itemsInRow
 */
export function addMarker(container, selector, itemsInRow = () => 1) {
  let index = -1;
  const unmark = () => container.querySelector(".marked")?.classList.remove("marked");
  container.tabIndex = 0;
  container.addEventListener("blur", unmark);
  container.addEventListener("keydown", (event) => {
    const items = /** @type {HTMLElement[]} */ ([...container.querySelectorAll(selector)]);
    if (event.target !== container || items.length === 0) return;
    const marked = items.findIndex((item) => item.classList.contains("marked"));
    if (marked >= 0) index = marked;
    const row = itemsInRow(items[0]);
    /** @type {Record<string, number>} */
    const moves = { ArrowRight: 1, ArrowLeft: -1, ArrowDown: row, ArrowUp: -row, Enter: 0,
                    Home: -items.length, End: items.length };
    if (!(event.key in moves)) return;
    event.preventDefault();
    const move = moves[event.key];
    const first = event.key === "ArrowUp" || event.key === "End" ? items.length - 1 : 0;
    index = index < 0 ? first : Math.min(Math.max(index + move, 0), items.length - 1);
    unmark();
    items[index].classList.add("marked");
    items[index].scrollIntoView({ block: "nearest" });
    if (move === 0) items[index].click();
  });
}
