// The failure flow ω(t) by age and by month, and H(t).
const flowCharts = (() => {
  const { stepped, markThin, measured, ageSteps, thinRemark, boundary, periodLayout, periodList, stairBand } = rateSteps;

  function periodHeadline(periods) {
    const [early, late] = ["run_in", "wear_out"].map((name) => periods.find((period) => period.period === name));
    const ages = { first: early && terms.about(early.age_to, early.unit, 3), last: late && terms.about(late.age_from, late.unit, 3) };
    if (periods.some((period) => period.confounded)) return lang.text("The rate changed, but the log cannot tell whether with age or with the calendar");
    if (early && late) return lang.text("Run-in ends at about {first}, and wear-out begins at about {last}", ages);
    if (early) return lang.text("Failures are more frequent until an age of about {first}", ages);
    if (late) return lang.text("Failures become more frequent from an age of about {last}", ages);
    return lang.text("By the asset's age, no distinct period of run-in or wear-out was found");
  }

  function ageTitle({ known_ages: share, unit }) {
    const values = { unit: lang.unit(unit) };
    if (share == null) return lang.text("Age, {unit}", values);
    if (share === 1) return lang.text("Age since commissioning, {unit}", values);
    return share ? lang.text("Age, or use since watching began, {unit}", values) : lang.text("Use since watching began, {unit}", values);
  }

  const meanLine = (steps, series, rates) =>
    plot.line([steps[0].start, steps.at(-1).end], [0, 0].fill(rates.scale / series.mtbf), { color: plot.GREY, width: 1, dash: "dash" });
  const caption = (...more) =>
    [lang.text("The band is the 95% interval; the dashed line is the mean of the whole period."), ...more].filter(Boolean).join(" ");

  function byAge(series, parts) {
    const card = { name: "flow-by-age", subject: lang.text("Failure flow ω(t) by age") };
    const rows = parts.failure_flow.filter((row) => row.month == null && row.omega != null);
    if (!series.mtbf || rows.length < 2) return { ...card, headline: lang.text("There are too few failures to compare one age with another.") };
    const [rates, steps] = [terms.rates(1 / series.mtbf, series.unit), ageSteps(rows, "omega", series.unit)];
    const periods = parts.life_periods.filter((period) => period.basis === "omega");
    return {
      ...card, headline: periodHeadline(periods), extra: periodList(periods, rates),
      figure: stepped(steps, rates, plot.axis(ageTitle(series)), [meanLine(steps, series, rates)], periodLayout(periods)),
      caption: caption(periods.length > 1 && lang.text("A bar along the top is the 95% interval of a change."), thinRemark(steps),
        series.component != null && parts.life_fits.some((fit) => fit.selected) && lang.text("This is the asset's age. The part's own wear is under “Life to failure”.")),
    };
  }

  function monthHeadline(steps, shift, series, rates) {
    if (shift) {
      const values = { month: lang.month(shift.shifted_on), before: rates.show(shift.omega_before), after: rates.show(shift.omega_after), per: rates.per };
      return lang.text("The failure rate moved from {before} to {after} per {per} (about {month})", values);
    }
    const solid = steps.filter((step) => !step.thin);
    // The month under way still lacks the records that are written late.
    if (solid.length > 1 && solid.at(-1) === steps.at(-1) && solid.at(-1).exposure < 0.8 * solid.at(-2).exposure) solid.pop();
    const last = solid.pop();
    const rare = (asFar) => solid.filter(asFar).length <= Math.floor(solid.length / 10);
    const values = { month: last.name, rate: rates.show(last.rate), per: rates.per, overall: rates.show(1 / series.mtbf) };
    if (last.lo > 1 / series.mtbf && rare((step) => step.rate >= last.rate)) return lang.text("{month} was worse than usual: a failure rate of {rate} per {per}, against {overall}", values);
    if (last.hi < 1 / series.mtbf && rare((step) => step.rate <= last.rate)) return lang.text("{month} was better than usual: a failure rate of {rate} per {per}, against {overall}", values);
    if (last.lo > 1 / series.mtbf || last.hi < 1 / series.mtbf) return lang.text("{month} was like many earlier months: a failure rate of {rate} per {per}, against {overall}", values);
    return lang.text("{month} was within chance of the usual: a failure rate of {rate} per {per}, against {overall}", values);
  }

  function byMonth(series, parts) {
    const card = { name: "flow-by-month", subject: lang.text("Failure flow ω(t) by month") };
    const rows = parts.failure_flow.filter((row) => row.month != null && row.omega != null);
    if (!series.mtbf || rows.length < 2) return { ...card, headline: lang.text("A chart needs a failure, and use in two months or more.") };
    const nextMonth = (day) => new Date(Date.parse(day) + 32 * 864e5).toISOString().slice(0, 8) + "01";
    const steps = markThin(rows.map((row) => ({
      name: lang.month(row.month), start: row.month, middle: row.month.slice(0, 8) + "16", end: nextMonth(row.month), ...measured(row, "omega"),
    })));
    const [rates, shifts] = [terms.rates(1 / series.mtbf, series.unit), parts.level_shifts];
    const ticks = rows.length <= 6 ? { dtick: "M1", tickformat: "%b<br>%Y", ticklabelmode: "period" } : {};
    const shapes = shifts.flatMap((shift) => boundary(shift.shifted_on, shift.shifted_on_lo, shift.shifted_on_hi));
    return {
      ...card, headline: monthHeadline(steps, shifts.at(-1), series, rates),
      figure: stepped(steps, rates, plot.axis("", { type: "date", ...ticks }), [meanLine(steps, series, rates)], { shapes }),
      caption: caption(
        shifts.length && lang.text("A bar along the top is the 95% interval of a change."),
        shifts.length && lang.text("Changes are those of an average asset; the line also moves when assets join or leave."),
        shifts.some((shift) => shift.confounded) && `${lang.text("The rate changed, but the log cannot tell whether with age or with the calendar")}.`,
        thinRemark(steps)),
    };
  }

  function cumulative(series, { mcf: rows, failure_flow: flow }) {
    const card = { name: "mcf", subject: lang.text("Mean cumulative failures H(t)") };
    if (rows.length < 2) return { ...card, headline: lang.text("A chart needs failures at two ages or more.") };
    const first = flow.find((row) => row.month == null)?.age_from ?? 0;
    // The curve's far end rests on a few old assets, so the headline stops short of it.
    const most = Math.max(...rows.map((row) => row.at_risk));
    const quoted = rows.findLast((row) => 2 * row.at_risk >= most);
    const [ages, heights] = [rows.map((row) => row.age), rows.map((row) => row.mcf)];
    const labels = rows.map((row) => plot.label(`H(${terms.amount(row.age, series.unit)}) = ${lang.number(row.mcf)}`,
      terms.interval(row.lo, row.hi), lang.plural("{count} asset watched", "{count} assets watched", row.at_risk)));
    return {
      ...card,
      headline: lang.text(first ? N_("An average asset fails about {mcf} times between ages {first} and {last} {unit}") : N_("An average asset fails about {mcf} times in its first {last} {unit}"),
        { mcf: lang.rounded(quoted.mcf), first: lang.rounded(first, 3), last: lang.rounded(quoted.age, 3), unit: lang.unit(series.unit) }),
      figure: plot.figure(
        [stairBand(rows), plot.line([first, ...ages], [0, ...heights], { shape: "hv" }), plot.points(ages, heights, labels, { opacity: 0 })],
        plot.axis(ageTitle(series), { range: [first, first + 1.02 * (ages.at(-1) - first)] }),
        plot.axis(lang.text("Failures per asset"), { rangemode: "tozero" })),
      caption: lang.text("The band is the 95% interval. A curve that bends upward means that failures come faster with age."),
    };
  }

  return { byAge, byMonth, cumulative };
})();
