// A dataTable for tens of thousands of rows: filtered and sorted as a whole, and drawn one page at a time.
// `words(row)` is what a search looks in. Each of `choices` is {key, all, show}: a menu of that column's values.
function pagedTable(name, title, rows, columns, { words, choices = [], marked = () => false }) {
  const SIZE = 25;
  const search = el("input", { type: "search", placeholder: lang.text("Filter"), "aria-label": `${lang.text("Filter")}: ${title}` });
  const menus = choices.map(menu).filter(({ values }) => values.length > 1);
  const [back, forth] = [lang.text("Previous"), lang.text("Next")].map((text) => el("button", { type: "button" }, text));
  const number = el("input", { type: "number", min: 1 });
  const status = el("span", { role: "status" });
  let page = Math.floor(Math.max(0, rows.findIndex(marked)) / SIZE);
  let redraw;

  function menu({ key, all, show = String }) {
    const values = [...new Set(rows.map((row) => row[key]))].filter((value) => value != null).sort();
    const options = [all, ...values.map((value) => show(value))].map((text) => el("option", {}, text));
    return { key, values, select: el("select", { "aria-label": all, name: key }, options) };
  }

  function wanted() {
    const terms = search.value.toLowerCase().split(/\s+/).filter(Boolean);
    const chosen = menus.filter(({ select }) => select.selectedIndex);
    return (row) =>
      chosen.every(({ key, values, select }) => row[key] === values[select.selectedIndex - 1]) &&
      terms.every((term) => words(row).join(" ").toLowerCase().includes(term));
  }

  function pick(ordered, draw) {
    redraw = draw;
    const found = ordered.filter(wanted());
    const last = Math.max(0, Math.ceil(found.length / SIZE) - 1);
    page = Math.max(0, Math.min(page, last));
    const shown = found.slice(page * SIZE, (page + 1) * SIZE);
    Object.assign(number, { value: page + 1, max: last + 1 });
    // A disabled button would lose the keyboard's focus.
    back.setAttribute("aria-disabled", page === 0);
    forth.setAttribute("aria-disabled", page === last);
    const [first, end, total] = [page * SIZE + 1, page * SIZE + shown.length, found.length].map(lang.whole);
    status.textContent = found.length ? lang.text("{first}–{end} of {total}", { first, end, total }) : lang.text("Nothing matches.");
    return shown;
  }

  function turn(to) {
    page = Math.floor(to);
    redraw();
  }

  const table = dataTable(name, title, rows, columns, { pageSize: Infinity, marked, pick });
  if (rows.length <= SIZE) return el("div", { class: "paged" }, table);
  const finder = el("div", { class: "finder" }, search, menus.map(({ select }) => select));
  finder.addEventListener("input", () => turn(0));
  table.querySelector("thead").addEventListener("click", (event) => event.target.closest("button") && (page = 0), true);
  back.addEventListener("click", () => turn(page - 1));
  forth.addEventListener("click", () => turn(page + 1));
  number.addEventListener("change", () => turn(number.value - 1));
  const pager = el("div", { class: "pager" }, back, forth, el("label", {}, lang.text("Page"), " ", number), status);
  return el("div", { class: "paged" }, finder, table, pager);
}
