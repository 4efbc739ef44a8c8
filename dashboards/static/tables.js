// Sorts a table by the heading that is pressed. Unknown values go last either way.
const collator = new Intl.Collator(document.documentElement.lang, { numeric: true });

function compareCells(a, b, direction) {
  const [aUnknown, bUnknown] = [a, b].map((cell) => cell.classList.contains("unknown"));
  if (aUnknown || bUnknown) return aUnknown - bUnknown;
  if ("order" in a.dataset) return direction * (a.dataset.order - b.dataset.order);
  return direction * collator.compare(a.firstChild.textContent, b.firstChild.textContent);
}

function sortBy(heading) {
  const table = heading.closest("table");
  const before = heading.getAttribute("aria-sort");
  const descending = before ? before === "ascending" : heading.classList.contains("number");
  for (const other of table.tHead.rows[0].cells) other.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", descending ? "descending" : "ascending");
  const column = heading.cellIndex;
  const rows = [...table.tBodies[0].rows];
  rows.sort((a, b) => compareCells(a.cells[column], b.cells[column], descending ? -1 : 1));
  table.tBodies[0].append(...rows);
}

for (const button of document.querySelectorAll("th button")) {
  button.addEventListener("click", () => sortBy(button.parentElement));
}
