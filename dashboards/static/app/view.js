// Draws #view from the address's fragment, now and whenever it changes.
// `render(parameters)` gives {title, nodes, focus}: focus is a selector to scroll to, by default the id in &show=.
// #view has aria-busy="false" once its charts are drawn.
function showView(render) {
  const view = document.getElementById("view");
  const pageTitle = document.title;
  let latest = 0;

  async function draw() {
    const turn = ++latest;
    const parameters = new URLSearchParams(location.hash.slice(1));
    view.setAttribute("aria-busy", "true");
    const { title, nodes, focus } = await render(parameters).catch((error) => {
      console.error(error);
      const message = lang.text("This page could not be drawn. Reload it; if it is a copy, copy the whole dashboard folder.");
      return { nodes: [el("p", { class: "banner warning", role: "alert" }, message)] };
    });
    if (turn !== latest) return;
    for (const area of view.querySelectorAll(".js-plotly-plot")) Plotly.purge(area);
    view.replaceChildren(...el("div", {}, nodes).childNodes);
    document.title = title ? `${title} · ${pageTitle}` : pageTitle;
    for (const link of document.querySelectorAll("a.language")) link.hash = location.hash;
    const target = focus ? view.querySelector(focus) : document.getElementById(parameters.get("show"));
    if (target) target.scrollIntoView({ block: focus ? "center" : "start" });
    else window.scrollTo(0, 0);
    const start = target ?? (turn > 1 ? view.querySelector("h1") : null);
    start?.setAttribute("tabindex", "-1");
    start?.focus({ preventScroll: true });
    await plot.drawWaiting();
    if (turn === latest) view.setAttribute("aria-busy", "false");
  }

  window.addEventListener("hashchange", draw);
  draw();
}
