// A sortable table that sorts all its rows, and draws them a page at a time.
// A column is {key, heading, numeric, show(value, row), unit(row), detail(row), absent(row)}; show may give
// an element. A column with nothing known is left out. Options: pageSize, and marked(row) for a row to show.
// pick(ordered, draw) takes over the choice of rows to draw, for a filter or a pager.
function dataTable(name, title, rows, allColumns, { pageSize = 25, marked = () => false, pick } = {}) {
  const columns = allColumns.filter((column) => column.absent || rows.some((row) => row[column.key] != null));
  const aligned = new Map(columns.filter((column) => column.numeric && !column.show).map(({ key }) => [key, lang.column(rows.map((row) => row[key]))]));
  const collator = new Intl.Collator(lang.code, { numeric: true });
  const ordered = [...rows];
  const body = el("tbody");
  const more = el("button", { type: "button", class: "more" });
  let shown = Math.max(pageSize, rows.findIndex(marked) + 3);

  function cell(row, column) {
    const value = row[column.key];
    const known = value != null;
    const show = column.show ?? aligned.get(column.key) ?? String;
    const [unit, detail] = [known && column.unit?.(row), column.detail?.(row)];
    return el("td", { "data-column": column.key, class: (column.numeric ? "number" : "words") + (known ? "" : " unknown") },
      el("span", {}, known ? show(value, row) : (column.absent?.(row) ?? lang.text("unknown"))),
      unit ? [" ", el("i", {}, unit)] : null,
      detail ? el("small", {}, detail) : null);
  }

  function draw() {
    body.replaceChildren(...(pick?.(ordered, draw) ?? ordered.slice(0, shown)).map((row) =>
      el("tr", { "aria-current": marked(row) && "true" }, columns.map((column) => cell(row, column)))));
    more.hidden = shown >= rows.length;
    more.textContent = lang.text("Show more ({shown} of {total} shown)", { shown: lang.whole(shown), total: lang.whole(rows.length) });
  }

  function heading(column) {
    const th = el("th", { scope: "col", class: column.numeric && "number" }, el("button", { type: "button" }, column.heading));
    th.firstChild.addEventListener("click", (event) => {
      event.stopPropagation();
      const before = th.getAttribute("aria-sort");
      const direction = (before ? before === "ascending" : column.numeric) ? -1 : 1;
      for (const other of th.parentElement.cells) other.removeAttribute("aria-sort");
      th.setAttribute("aria-sort", direction < 0 ? "descending" : "ascending");
      ordered.sort(({ [column.key]: a }, { [column.key]: b }) => {
        if (a == null || b == null) return (a == null) - (b == null);
        return direction * (typeof a === "string" ? collator.compare(a, b) : a - b);
      });
      draw();
    });
    return th;
  }

  more.addEventListener("click", () => {
    shown += Math.max(shown, 100);
    draw();
  });
  draw();
  return el("div", {},
    el("div", { class: "scroll", tabindex: 0, role: "region", "aria-label": title },
      el("table", { "data-table": name }, el("thead", {}, el("tr", {}, columns.map(heading))), body)),
    more);
}
