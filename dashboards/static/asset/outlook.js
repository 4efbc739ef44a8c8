// An asset's risk and forecast, and the remaining life of its components.
const assetOutlook = (() => {
  const { chance, days } = assetNames;
  const range = (lo, hi, show) => (hi == null ? `> ${show(lo)}` : `${show(lo)}–${show(hi)}`);

  function forecast({ forecasts: rows }) {
    if (!rows.length) return null;
    const forecasts = rows.filter((row) => row.expected != null);
    const [soonest, title] = [forecasts[0] ?? rows[0], lang.text("Risk and forecast")];
    if (soonest.expected == null) return dom.card("forecast", title, el("p", {}, lang.text(soonest.reason)));
    const headline = lang.text("Its chance of failing in the next 30 days is {chance}.", { chance: chance(soonest.p_any) });
    const place = soonest.rank != null && soonest.ranked > 1 &&
      lang.text("By that risk it ranks {rank:,d} of {ranked:,d} in service.", soonest);
    return dom.card("forecast", title, el("h3", {}, headline, " ", place),
      dataTable("forecast", title, forecasts, [
        { key: "horizon_days", heading: lang.text("Period ahead"), show: days },
        { key: "p_any", heading: lang.text("Chance of a failure"), numeric: true, show: chance },
        { key: "expected", heading: lang.text("Expected failures"), numeric: true,
          detail: (row) => row.lo80 != null && `80%: ${row.lo80 === row.hi80 ? lang.whole(row.lo80) : range(row.lo80, row.hi80, lang.whole)}` },
        { key: "expected_downtime_h", heading: lang.text("Expected downtime"), numeric: true, unit: () => lang.unit("h") },
        { key: "expected_cost", heading: lang.text("Expected cost"), numeric: true },
      ]),
      dom.quiet(lang.text("The number of failures should fall in the range under it at least 8 times in 10."), " ",
        dom.link(lang.text("How past forecasts turned out"), "forecast.html", {})));
  }

  function lives({ lives: rows, watch: [watch] }) {
    const title = lang.text("Remaining life of its components");
    if (!rows.length) {
      const why = lang.text("None of its components is renewed at failure with lives on record, so no remaining life is given.");
      return watch?.end_basis === "as_of" && dom.card("lives", title, el("p", {}, why));
    }
    const known = rows.filter((row) => row.median_left != null);
    const lacking = [...Map.groupBy(rows.filter((row) => row.median_left == null), (row) => row.reason)].map(([reason, group]) =>
      el("p", { class: known.length > 0 && "quiet" }, `${group.map((row) => assetNames.component(row.component)).join(", ")}: `,
        reason ? lang.text(reason) : lang.text("unknown")));
    if (!known.length) return dom.card("lives", title, lacking);
    const first = known.find((row) => row.act_by);
    const headline = first
      ? lang.text("“{component}” wears out: its chance of failing reaches 10% by {day}.", { component: assetNames.component(first.component), day: lang.day(first.act_by) })
      : lang.text("No component has a date by which wear calls for action.");
    const unit = (row) => lang.unit(row.unit);
    return dom.card("lives", title, el("h3", {}, headline),
      dataTable("lives", title, known, [
        { key: "component", heading: lang.text("Component"), show: assetNames.component, detail: (row) => row.reason && lang.text(row.reason) },
        { key: "age", heading: lang.text("Its age"), numeric: true, unit, show: (age, row) => (row.age_is_lower_bound ? "≥ " : "") + lang.number(age) },
        { key: "median_left", heading: lang.text("Use left (95%)"), numeric: true, unit, detail: (row) => range(row.lo, row.hi, lang.number) },
        { key: "median_days", heading: lang.text("Days left (95%)"), numeric: true, show: lang.whole,
          detail: (row) => row.lo_days != null && range(row.lo_days, row.hi_days, lang.whole) },
        { key: "p_30_days", heading: lang.text("Chance of failing in 30 days"), numeric: true, show: chance },
        { key: "act_by", heading: lang.text("Risk reaches 10% by"), show: lang.day, absent: first && (() => "–") },
      ]),
      dom.quiet(lang.text("Half of such parts outlast what is left. A date is given only for parts that wear out, and takes no account of cost.")),
      lacking);
  }

  return { forecast, lives };
})();
