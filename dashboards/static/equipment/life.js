// Lives to failure: P(t) and λ(t), observed and fitted, and the Weibull probability plot.
const lifeCharts = (() => {
  const FITTED = { color: plot.AMBER, dash: "dash" };
  const ageAxis = (unit, settings) => plot.axis(lang.text("Age since new or renewed, {unit}", { unit: lang.unit(unit) }), settings);

  function fittedLine({ fitted_curves: rows, life_fits: fits }, key, scale) {
    const law = fits.find((fit) => fit.selected);
    if (!law || !rows.length) return [];
    const name = lang.text("Fitted: {law}", { law: terms.law(law.distribution) }) + (law.fit_verdict === "poor" ? ` (${terms.status("poor")})` : "");
    const heights = rows.map((row) => (row[key] == null ? null : row[key] * scale));
    const bounded = rows.filter((row) => row[`${key}_lo`] != null && row[`${key}_hi`] != null);
    const [lo, hi] = ["lo", "hi"].map((end) => bounded.map((row) => row[`${key}_${end}`] * scale));
    return [
      plot.band(bounded.map((row) => row.age), lo, hi, "rgba(230, 159, 0, 0.2)"),
      { ...plot.line(rows.map((row) => row.age), heights, FITTED), name: plot.label(name) },
    ];
  }

  const bandRemark = (fitted) => (fitted.length
    ? lang.text("The bands are 95% intervals: stepped for what was observed, smooth for the law.")
    : lang.text("The band is the 95% interval of what was observed."));

  function hazardVerdict(young, old) {
    if (old.lo > young.hi) return lang.text("The oldest fail more readily than the youngest");
    if (old.hi < young.lo) return lang.text("The youngest fail more readily than the oldest");
    return lang.text("The youngest and the oldest do not clearly differ in how readily they fail");
  }

  function survival(parts, seen) {
    const [rows, unit] = [parts.survival_curves, seen.unit];
    const [ages, heights] = [rows.map((row) => row.age), rows.map((row) => 100 * row.survival)];
    const share = (value) => lang.percent(value, 1);
    const labels = rows.map((row) => plot.label(`P(${terms.amount(row.age, unit)}) = ${share(row.survival)}`,
      terms.interval(row.lo, row.hi, share), lang.text("Lives watched: {lives}", { lives: lang.whole(row.at_risk) })));
    const headline = seen.t50 != null
      ? lang.text("Half fail by an age of {age}", { age: terms.amount(seen.t50, unit) })
      : lang.text("{share} outlive an age of {age}", { share: share(rows.at(-1).survival), age: terms.amount(ages.at(-1), unit) }) +
        (rows.at(-1).lo == null ? "" : ` (${terms.interval(rows.at(-1).lo, rows.at(-1).hi, share)})`);
    const observed = { ...plot.line([seen.first_entry, ...ages], [100, ...heights], { shape: "hv" }), name: plot.label(lang.text("Observed")) };
    // With late entry the observed curve is of survivors, and the law's of new items: they must not share a chart.
    const fitted = seen.first_entry > 0 ? [] : fittedLine(parts, "survival", 100);
    return {
      name: "survival", subject: lang.text("Probability of no failure P(t)"), headline,
      figure: plot.figure([rateSteps.stairBand(rows, 100), observed, ...fitted, plot.points(ages, heights, labels, { opacity: 0 })],
        ageAxis(unit, { rangemode: "tozero" }), plot.axis(lang.text("Still working, %"))),
      caption: [
        lang.text("Lives watched: {lives}; failed: {ended}.", { lives: lang.whole(seen.lives), ended: lang.whole(seen.ended) }),
        rows.some((row) => row.lo != null) ? bandRemark(fitted) : lang.text("Failures are known only between two ages, so the curve has no band."),
        seen.first_entry > 0 ? lang.text("Of those that reached {age}, where watching began.", { age: terms.amount(seen.first_entry, unit) }) : "",
      ].join(" "),
    };
  }

  function hazard(parts, { unit }) {
    const card = { name: "hazard", subject: lang.text("Hazard λ(t)") };
    const rows = parts.observed_hazards;
    if (rows.length < 2) return { ...card, headline: lang.text("There are too few failures to compare one age with another.") };
    const steps = rateSteps.ageSteps(rows, "hazard", unit);
    const solid = steps.filter((step) => !step.thin);
    const [first, last] = solid.length > 1 ? [solid[0], solid.at(-1)] : [steps[0], steps.at(-1)];
    const rates = terms.rates(Math.max(...solid.map((step) => step.rate)), unit);
    const periods = parts.life_periods.filter((period) => period.basis === "lambda");
    const fitted = fittedLine(parts, "hazard", rates.scale);
    return {
      ...card, extra: rateSteps.periodList(periods, rates),
      headline: hazardVerdict(first, last),
      figure: rateSteps.stepped(steps, rates, ageAxis(unit), fitted, rateSteps.periodLayout(periods)),
      caption: `${bandRemark(fitted)} ${rateSteps.thinRemark(steps)}`,
    };
  }

  function shapeVerdict(fit) {
    if (fit.fit_verdict === "poor") return lang.text("A Weibull law fits these lives poorly, so its shape may mislead");
    if (fit.shape_lo > 1) return lang.text("The risk of failure grows with age: it wears out");
    if (fit.shape_hi != null && fit.shape_hi < 1) return lang.text("The risk of failure is highest early in life");
    return lang.text("The data do not show that the risk changes with age");
  }

  function probability(parts, seen) {
    const card = { name: "probability", subject: lang.text("Weibull probability plot") };
    const fit = parts.life_fits.find((row) => row.distribution === "weibull" && row.status === "ok");
    const rows = parts.survival_curves.filter((row) => row.age > 0 && row.survival > 0 && row.survival < 1);
    if (!fit || rows.length < 2) return { ...card, headline: lang.text("These lives are too few, or too alike, for a Weibull law.") };
    const paper = (survivors) => Math.log(-Math.log(survivors));
    const [ages, heights] = [rows.map((row) => row.age), rows.map((row) => paper(row.survival))];
    // Like the points, the line is of the lives that reached the least age watched.
    const onPaper = (age) => Math.log((age / fit.scale) ** fit.shape - (seen.first_entry / fit.scale) ** fit.shape);
    const ticks = [1e-5, 1e-4, 0.001, 0.01, 0.03, 0.1, 0.3, 0.6, 0.9, 0.99];
    const labels = rows.map((row) => plot.label(`${terms.amount(row.age, fit.unit)}: ${lang.percent(1 - row.survival, 1)}`));
    const bounded = rows.filter((row) => row.lo > 0 && row.hi != null && row.hi < 1);
    const decades = Math.log10(ages.at(-1) / ages[0]);
    return {
      ...card, headline: shapeVerdict(fit),
      figure: plot.figure([
        plot.band(bounded.map((row) => row.age), bounded.map((row) => paper(row.hi)), bounded.map((row) => paper(row.lo))),
        { ...plot.points(ages, heights, labels, { color: plot.BLUE, size: 5 }), name: plot.label(lang.text("Observed")) },
        { ...plot.line(ages, ages.map(onPaper), FITTED), name: plot.label(lang.text("Fitted: {law}", { law: terms.law("weibull") })) },
      ], ageAxis(fit.unit, { type: "log", minorloglabels: "complete", ...(decades > 2 ? { dtick: 1 } : decades > 0.8 ? { dtick: "D2" } : {}) }),
      plot.axis(lang.text("Failed, %"), { zeroline: false, tickvals: ticks.map((p) => paper(1 - p)), ticktext: ticks.map((p) => lang.number(100 * p)) })),
      caption: [
        lang.text("Weibull shape {shape}", { shape: lang.number(fit.shape) }),
        fit.shape_lo != null && fit.shape_hi != null ? ` (${terms.interval(fit.shape_lo, fit.shape_hi)}). ` : ". ",
        lang.text("Above 1 means wear. The closer the points lie to the line, the better the law fits."),
      ],
    };
  }

  function shortLog(fit) {
    const life = (value) => terms.amount(value, fit.unit);
    const within = (lo, hi, show) => (lo != null && hi != null ? ` (${terms.interval(lo, hi, show)})` : "");
    return {
      name: "short-log", subject: lang.text("With the parts that were already running"), headline: shapeVerdict(fit),
      caption: [
        lang.text("Weibull shape {shape}", { shape: lang.number(fit.shape) }), `${within(fit.shape_lo, fit.shape_hi)}. `,
        lang.text("Mean life {life}", { life: life(fit.mean_life) }), `${within(fit.mean_life_lo, fit.mean_life_hi, life)}. `,
        lang.text("The log is short: {first} of its {failures} failures are of parts fitted before it began. This law and the advice count them; the charts of life do not.",
          { first: lang.whole(fit.first_failures), failures: lang.whole(fit.failures) }),
      ],
    };
  }

  function ofWholeLives(parts) {
    const seen = parts.observed_lives.find((row) => row.life === "to_failure");
    const instead = (headline) => [{ name: "survival", subject: lang.text("Probability of no failure P(t)"), headline }];
    if (parts.life_fits.some((fit) => !fit.renewed)) {
      return instead(lang.text("Repairs do not make this component as good as new, so no law of life holds for it. Read its failure flow instead."));
    }
    if (!seen || parts.survival_curves.length < 2) return instead(lang.text("A chart needs two lives or more that were seen to begin and to fail."));
    return [probability(parts, seen), survival(parts, seen), hazard(parts, seen)];
  }

  return (parts) => [...parts.short_log_fits.map(shortLog), ...ofWholeLives(parts)];
})();
