// Shows the forecast of the type that the address names, as in #type=Pump, or else the fleet's.
(() => {
  const chooser = document.getElementById("series");
  const first = document.querySelector(".outlook");
  const waiting = [...document.querySelectorAll("main > template")].map((held) => held.content.firstElementChild);
  const outlooks = new Map([first, ...waiting].map((outlook) => [outlook.dataset.type, outlook]));

  // tables.js does not see into templates.
  for (const button of waiting.flatMap((outlook) => [...outlook.querySelectorAll("th button")])) {
    button.addEventListener("click", () => sortBy(button.parentElement));
  }

  function draw(plot) {
    const figure = JSON.parse(document.getElementById("patterns").textContent)[plot.dataset.pattern];
    const lists = JSON.parse(plot.nextElementSibling.textContent);
    for (const trace of figure.data) {
      for (const key of ["x", "y", "customdata"]) if (key in trace) trace[key] = lists[trace[key]];
    }
    // Left alone, Plotly marks single days on a short axis.
    if (lists.month.length <= 6) figure.layout.xaxis.dtick = "M1";
    Plotly.newPlot(plot, figure);
  }

  function show() {
    const outlook = outlooks.get(new URLSearchParams(location.hash.slice(1)).get("type")) ?? first;
    const shown = document.querySelector(".outlook");
    if (shown !== outlook) {
      for (const plot of shown.querySelectorAll(".js-plotly-plot")) Plotly.purge(plot);
      shown.replaceWith(outlook);
    }
    if (chooser) chooser.value = outlook.dataset.type;
    outlook.querySelectorAll(".plot").forEach(draw);
  }

  chooser?.addEventListener("change", () => (location.hash = `type=${encodeURIComponent(chooser.value)}`));
  addEventListener("hashchange", show);
  show();
})();
