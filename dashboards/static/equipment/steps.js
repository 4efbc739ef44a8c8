// Draws a rate in steps with its band, and the life periods behind it: for ω(t) and for λ(t).
const rateSteps = (() => {
  // An interval with less than this share of the usual exposure has a band wide enough to flatten the rest.
  const THIN_SHARE = 0.2;
  const SHADES = { run_in: "rgba(91, 103, 115, 0.12)", wear_out: "rgba(230, 159, 0, 0.16)" };

  function markThin(steps) {
    const usual = steps.map((step) => step.exposure).sort((a, b) => a - b)[(steps.length - 1) >> 1];
    return steps.map((step) => ({ ...step, thin: step.exposure < THIN_SHARE * usual }));
  }

  // A step is {name, start, middle, end, rate, lo, hi, failures, exposure, thin}.
  function stepped(steps, rates, xAxis, extraTraces, layout) {
    const solid = steps.filter((step) => !step.thin);
    const top = 1.12 * rates.scale * Math.max(...solid.map((step) => step.hi));
    // No line crosses a time when nothing was watched.
    const stretches = [];
    for (const step of solid) {
      if (stretches.at(-1)?.at(-1).end !== step.start) stretches.push([]);
      stretches.at(-1).push(step);
    }
    const traces = stretches.flatMap((stretch) => {
      const x = stretch.flatMap((step) => [step.start, step.end]);
      const y = (key) => stretch.flatMap((step) => [step[key] * rates.scale, step[key] * rates.scale]);
      return [plot.band(x, y("lo"), y("hi")), plot.line(x, y("rate"))];
    });
    const hover = (step) => plot.label(
      step.name, lang.text("{rate} per {per}", { rate: rates.show(step.rate), per: rates.per }),
      terms.interval(step.lo, step.hi, rates.show),
      lang.plural("{count} failure in {exposure} {unit}", "{count} failures in {exposure} {unit}", step.failures,
        { exposure: lang.number(step.exposure), unit: lang.unit(rates.unit) }));
    const heights = steps.map((step) => step.rate * rates.scale);
    const marks = plot.points(steps.map((step) => step.middle), heights.map((y) => Math.min(y, top)), steps.map(hover), {
      color: plot.BLUE, size: 7, opacity: steps.map((step) => Number(step.thin)),
      symbol: heights.map((y) => (y > top ? "triangle-up-open" : "circle-open")),
    });
    return plot.figure([...traces, ...extraTraces, marks], { ...xAxis, range: [steps[0].start, steps.at(-1).end] },
      plot.axis(lang.text("Failures per {per}", { per: rates.per }), { range: [-0.01 * top, top] }), layout);
  }

  const thinRemark = (steps) =>
    steps.some((step) => step.thin) ? lang.text("Hollow marks rest on too little use to trust; a triangle lies above the scale.") : "";
  const measured = (row, key) =>
    ({ rate: row[key], lo: row[`${key}_lo`], hi: row[`${key}_hi`], failures: row.failures, exposure: row.exposure });
  const ageSteps = (rows, key, unit) => markThin(rows.map((row) => ({
    name: terms.span(row.age_from, row.age_to, unit), start: row.age_from, end: row.age_to,
    middle: (row.age_from + row.age_to) / 2, ...measured(row, key),
  })));

  // A change's place, with its 95% interval as a bar along the top.
  const boundary = (at, lo, hi) => [
    { type: "line", yref: "paper", x0: at, x1: at, y0: 0, y1: 1, line: { color: plot.AMBER, width: 1.5, dash: "dot" } },
    { type: "line", yref: "paper", x0: lo ?? at, x1: hi ?? at, y0: 0.995, y1: 0.995, line: { color: plot.AMBER, width: 4 } },
  ];

  function periodLayout(periods) {
    if (periods.length < 2) return {};
    const shaded = periods.filter((period) => period.period !== "normal");
    return {
      shapes: [
        ...shaded.map((period) => ({
          type: "rect", yref: "paper", x0: period.age_from, x1: period.age_to, y0: 0, y1: 1, layer: "below",
          fillcolor: SHADES[period.period], line: { width: 0 },
        })),
        ...periods.slice(1).flatMap((period) => boundary(period.age_from, period.age_from_lo, period.age_from_hi)),
      ],
      annotations: shaded.map(({ period }) => ({
        text: plot.label(terms.period(period)), showarrow: false, xref: "paper", yref: "paper", y: 0.98, yanchor: "top",
        x: period === "run_in" ? 0 : 1, xanchor: period === "run_in" ? "left" : "right",
      })),
    };
  }

  function periodList(periods, rates) {
    if (periods.length < 2) return null;
    const line = (period) => [
      `${terms.period(period.period)}, ${terms.span(period.age_from, period.age_to, period.unit)}`,
      period.omega != null && `: ${lang.text("{rate} per {per}", { rate: rates.show(period.omega), per: rates.per })}`,
      period.omega_lo != null && ` (${terms.interval(period.omega_lo, period.omega_hi, rates.show)})`, ". ",
      period.age_from_lo != null && period.age_from_hi != null &&
        lang.text("It begins within {span}.", { span: terms.span(period.age_from_lo, period.age_from_hi, period.unit) }),
    ];
    return el("ul", { class: "points quiet" }, periods.map((period) => el("li", {}, line(period))));
  }

  // The band of a curve that holds each value until the next age.
  function stairBand(rows, scale = 1) {
    const bounded = rows.filter((row) => row.lo != null && row.hi != null);
    const twice = (key, by) => bounded.flatMap((row) => [row[key] * by, row[key] * by]);
    const edges = [...twice("age", 1), ...bounded.slice(-1).map((row) => 1.01 * row.age)].slice(1);
    return plot.band(edges, twice("lo", scale), twice("hi", scale));
  }

  return { stepped, markThin, measured, ageSteps, thinRemark, boundary, periodLayout, periodList, stairBand };
})();
