// Each measured parameter's readings and path toward its limit, and the health index.
const assetDrift = (() => {
  const MOST_MARKS = 1000;
  const reading = (value) => assetNames.digits(value, ",.6g");

  function timeLeft(fit) {
    const inDays = fit.median_days != null;
    const show = inDays ? assetNames.days : (use) => assetNames.amount(use, fit.unit);
    const [left, lo, hi] = inDays ? [fit.median_days, fit.lo_days, fit.hi_days] : [fit.median_left, fit.lo, fit.hi];
    return hi == null
      ? lang.text("It reaches its limit in about {left}, and probably no sooner than in {lo}.", { left: show(left), lo: show(lo) })
      : lang.text("It reaches its limit in about {left} (95%: {lo} to {hi}).", { left: show(left), lo: show(lo), hi: show(hi) });
  }

  function headline(fit) {
    if (fit.status === "limit_crossed") return lang.text(fit.reason);
    const act = fit.act_by ? lang.text("Act by {day}.", { day: lang.day(fit.act_by) })
      : fit.act_within > 0 && lang.text("Act within {use}.", { use: assetNames.amount(fit.act_within, fit.unit) });
    return [
      fit.warning && lang.text("The last reading is past the warning level."),
      fit.status === "ok" ? timeLeft(fit) : lang.text(fit.reason), act,
    ].filter(Boolean).join(" ");
  }

  function levels(fit) {
    const limit = (y) => ({ y, dash: "solid", text: lang.text("Limit {value}", { value: reading(y) }), below: y === fit.lower_limit });
    const warning = fit.warning_level != null && {
      y: fit.warning_level, dash: "dot", text: lang.text("Warning level {value}", { value: assetNames.digits(fit.warning_level, ",.4g") }),
      below: fit.upper_limit != null && !(fit.lower_limit != null && fit.warning_level - fit.lower_limit < fit.upper_limit - fit.warning_level),
    };
    return [...[fit.lower_limit, fit.upper_limit].filter((y) => y != null).map(limit), warning].filter(Boolean);
  }

  function figure(fit, points) {
    const dated = points.every((point) => point.dated_at != null);
    const of = (...kinds) => points.filter((point) => kinds.includes(point.kind));
    const xs = (rows) => rows.map((row) => (dated ? lang.wallClock(row.dated_at) : row.age));
    const ys = (rows, key = "value") => rows.map((row) => row[key]);
    const marks = (rows, name, marker) => {
      const labels = rows.map((row) => plot.label(reading(row.value), dated ? lang.day(row.dated_at) : assetNames.amount(row.age, fit.unit)));
      const many = rows.length > MOST_MARKS && { mode: "lines", line: { color: marker.color, width: 1 } };
      return { ...plot.points(xs(rows), ys(rows), labels, marker), ...many, name, cliponaxis: true };
    };
    const [path, ahead] = [of("fitted", "forecast"), [...of("fitted").slice(-1), ...of("forecast")]];
    const traces = [
      plot.band(xs(path), ys(path, "lo"), ys(path, "hi")),
      plot.line(xs(of("fitted")), ys(of("fitted"))),
      ahead.length > 1 && { ...plot.line(xs(ahead), ys(ahead), { dash: "dash" }), name: lang.text("Path ahead") },
      marks(of("earlier"), lang.text("Before its last restoration"), { color: plot.GREY, size: 5, symbol: "circle-open" }),
      marks(of("outlier"), lang.text("Left out as stray"), { color: plot.GREY, size: 7, symbol: "x" }),
      marks(of("reading"), lang.text("Readings"), { color: plot.BLUE, size: 6 }),
    ].filter((trace) => trace && trace.x.length);

    const lines = levels(fit);
    const shapes = lines.map(({ y, dash }) => ({ type: "line", xref: "paper", x0: 0, x1: 1, y0: y, y1: y, line: { color: plot.AMBER, width: 1.5, dash } }));
    const note = (text, place) => ({ text: plot.label(text), showarrow: false, ...place });
    const annotations = lines.map(({ y, text, below }) =>
      note(text, { xref: "paper", x: 0, xanchor: "left", y, yanchor: below ? "top" : "bottom", font: { color: plot.AMBER } }));
    const act = dated ? fit.act_by : fit.act_within == null ? null : fit.age + fit.act_within;
    if (act != null && fit.status === "ok") {
      shapes.push({ type: "line", yref: "paper", y0: 0, y1: 1, x0: act, x1: act, line: { color: plot.GREY, width: 1.5, dash: "dashdot" } });
      annotations.push(note(lang.text("Act by"), { x: act, xanchor: "right", yref: "paper", y: 0, yanchor: "bottom" }));
    }
    // The band fans out far ahead, and must not flatten the readings.
    const heights = [...ys(of("reading", "earlier", "outlier")), ...ys(lines, "y")].sort((a, b) => a - b);
    const margin = 0.15 * (heights.at(-1) - heights[0]);
    const age = fit.unit ? lang.text("Use, {unit}", { unit: lang.unit(fit.unit) }) : lang.text("Age, as in the export");
    return plot.figure(traces, plot.axis(dated ? "" : age, { type: dated ? "date" : "linear", hoverformat: dated ? "%d.%m.%Y" : "" }),
      plot.axis(fit.parameter, margin ? { range: [heights[0] - margin, heights.at(-1) + margin] } : {}),
      { shapes, annotations, hovermode: "closest" });
  }

  function chart(fit, number, paths) {
    const points = paths.filter((point) => point.parameter === fit.parameter);
    const caption = [
      fit.last_value != null && lang.text("Last reading: {value}.", { value: reading(fit.last_value) }),
      fit.status === "ok" && (fit.counted_from == null
        ? lang.text("What is left counts from that reading, in the unit of the chart's axis.")
        : lang.text("What is left counts from {day}.", { day: lang.day(fit.counted_from) })),
      points.some((point) => point.kind === "fitted") && lang.text("The band is the path's 95% interval."),
      fit.warning_level != null && lang.text("From the warning level, the limit can be reached before the next check."),
    ];
    return plot.card({
      name: `drift-${number}`, subject: lang.text("Drift: {parameter}", fit), headline: headline(fit),
      figure: points.length > 1 ? figure(fit, points) : null, caption: caption.filter(Boolean).join(" "),
    });
  }

  const health = (row) => dom.figure({
    name: "health", title: lang.text("Health index"), value: lang.percent(row.health, 0),
    remark: [lang.text("100% is as new, and 0% is at a limit."), " ",
      row.parameters > 1 && lang.text("“{worst_parameter}” has used most of its tolerance.", row)],
    formula: lang.text("1 − (Σu⁴)^¼, where u is the share of its way from new to the limit that each parameter had gone when last read."),
  });

  return ({ drift, paths, health: rows }) =>
    drift.length > 0 && el("div", { id: "drift" }, rows.map(health), drift.map((fit, number) => chart(fit, number, paths)));
})();
