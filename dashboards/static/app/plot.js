// Charts with the look of dashboards/charts/figure.py. Pass every label through plot.label: Plotly reads HTML.
const plot = (() => {
  const [BLUE, BAND, GREY, AMBER] = ["#0b62a4", "rgba(11, 98, 164, 0.16)", "#5b6773", "#b45f06"];
  const waiting = new Map();

  const label = (...lines) =>
    lines.filter(Boolean).map((line) => line.replace(/&/g, "&amp;").replace(/</g, "&lt;").replace(/>/g, "&gt;")).join("<br>");

  const axis = (title, settings = {}) => ({
    title: title ? { text: label(title), standoff: 10, font: { size: 12 } } : {},
    gridcolor: "#e8ecf0", zerolinecolor: "#c5cdd5", automargin: true, fixedrange: true,
    exponentformat: "none", separatethousands: true, ...settings,
  });

  // `layout` adds to Plotly's layout: shapes, annotations, showlegend. Only named traces enter a legend.
  const figure = (traces, xAxis, yAxis, layout = {}) => ({
    data: traces.map((trace) => ({ showlegend: "name" in trace, ...trace })),
    layout: {
      xaxis: { showgrid: false, ticks: "outside", tickcolor: "#c5cdd5", ...xAxis },
      yaxis: { ticklabelstandoff: 4, ...yAxis },
      showlegend: traces.some((trace) => "name" in trace),
      legend: { orientation: "h", x: 0, y: 1, yanchor: "bottom", itemclick: false, itemdoubleclick: false },
      hovermode: "x",
      hoverlabel: { bgcolor: "white", bordercolor: GREY, font: { color: "#1b2733" } },
      margin: { l: 10, r: 12, t: 12, b: 10 },
      font: { family: "system-ui, sans-serif", size: 12, color: GREY },
      separators: lang.words.decimalMark + lang.words.groupMark,
      ...layout,
    },
    config: {
      displayModeBar: false, showSendToCloud: false, responsive: true, locale: lang.code,
      locales: { [lang.code]: { format: { shortMonths: lang.words.shortMonths } } },
    },
  });

  // With no figure, the headline says why the data cannot support one.
  function card({ name, subject, headline, figure, caption, extra }) {
    const remark = caption ? dom.quiet(caption) : null;
    if (!figure) return el("section", { class: "card chart undrawn", id: name }, el("h2", {}, subject), el("p", {}, headline), remark);
    const area = el("div", { class: "plot", role: "img", "aria-label": headline });
    waiting.set(area, figure);
    return el("section", { class: "card chart", id: name },
      el("h2", {}, subject), el("h3", {}, headline), area, remark, extra);
  }

  // Plotly needs a card's width, so cards are drawn once they are on the page.
  async function drawWaiting() {
    const areas = [...waiting].filter(([area]) => area.isConnected);
    waiting.clear();
    for (const [area, figure] of areas) {
      await new Promise((resolve) => setTimeout(resolve));
      if (area.isConnected) await Plotly.newPlot(area, figure);
    }
  }

  return {
    BLUE, BAND, GREY, AMBER, label, axis, figure, card, drawWaiting,
    band: (x, lo, hi, fillcolor = BAND) => ({
      x: [...x, ...[...x].reverse()], y: [...hi, ...[...lo].reverse()], mode: "none", fill: "toself", fillcolor, hoverinfo: "skip",
    }),
    line: (x, y, style = {}) => ({ x, y, mode: "lines", line: { color: BLUE, width: 2, ...style }, hoverinfo: "skip" }),
    points: (x, y, labels, marker = { color: BLUE, size: 6 }) => ({
      x, y, mode: "markers", marker, hovertext: labels, hoverinfo: "text", cliponaxis: false,
    }),
  };
})();
