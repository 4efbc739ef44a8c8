// Builds elements. A child that is a string always stays text; null and false are left out.
function el(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value != null && value !== false) element.setAttribute(name, value);
  }
  for (const child of children.flat(Infinity)) if (child != null && child !== false) element.append(child);
  return element;
}

const dom = {
  // href("asset.html", {id: "P-1", show: "drift"})
  href(page, values = {}) {
    const pairs = Object.entries(values).filter(([, value]) => value != null);
    return `${page}#${pairs.map(([name, value]) => `${name}=${encodeURIComponent(value)}`).join("&")}`;
  },

  link: (text, page, values) => el("a", { href: dom.href(page, values) }, text),
  card: (id, title, ...children) => el("section", { class: "card", id }, el("h2", {}, title), children),
  quiet: (...children) => el("p", { class: "quiet" }, children),

  // A headline figure, as show_figure in parts.html. A null value reads "unknown".
  figure: ({ name, title, value, unit, remark, formula }) =>
    el("div", { class: "card figure", "data-figure": name },
      el("h2", {}, title),
      value == null
        ? el("p", { class: "value unknown" }, el("span", {}, lang.text("unknown")))
        : el("p", { class: "value" }, el("span", {}, value), " ", el("small", {}, unit)),
      el("p", { class: "remark" }, remark),
      el("details", {}, el("summary", {}, lang.text("How it is computed")), formula)),
};
