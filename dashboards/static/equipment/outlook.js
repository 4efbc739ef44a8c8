// The forecast, and how long repairs take.
function forecastCard(parts) {
  const subject = lang.text("Failures ahead");
  const rows = parts.forecasts.filter((row) => row.expected != null);
  if (!rows.length) {
    const reason = parts.forecasts.find((row) => row.reason)?.reason ?? N_("These records have no dates to forecast from.");
    return plot.card({ name: "forecast", subject, headline: lang.text("No forecast. {reason}", { reason: lang.text(reason) }) });
  }
  const quoted = rows.find((row) => row.horizon_days === 90) ?? rows[0];
  const range = (lo, hi) => `${lang.whole(lo)}–${lang.whole(hi)}`;
  const headline = lang.text("Failures expected in the next {days} days: {expected}, and probably {range}",
    { days: quoted.horizon_days, expected: quoted.expected < 10 ? lang.rounded(quoted.expected) : lang.whole(quoted.expected), range: range(quoted.lo80, quoted.hi80) });
  const table = dataTable("forecast", subject, rows, [
    { key: "horizon_days", heading: lang.text("Days ahead"), numeric: true },
    { key: "expected", heading: lang.text("Failures"), numeric: true },
    { key: "hi80", heading: lang.text("80% range"), numeric: true, show: (hi, row) => range(row.lo80, hi) },
    { key: "hi95", heading: lang.text("95% range"), numeric: true, show: (hi, row) => range(row.lo95, hi) },
    { key: "expected_downtime_h", heading: lang.text("Repair downtime"), numeric: true, unit: () => lang.unit("h") },
    { key: "expected_cost", heading: lang.text("Cost"), numeric: true },
  ]);
  const caption = lang.text("“Probably” is the 80% range: one outcome in five may fall outside it.");
  // The month in progress is short, and would read as a dip.
  const path = parts.forecast_path.filter((row) => row.expected != null).slice(1);
  if (path.length < 2) return el("section", { class: "card chart", id: "forecast" }, el("h2", {}, subject), el("h3", {}, headline), table, dom.quiet(caption));
  const column = (key) => path.map((row) => row[key]);
  const months = column("month");
  const labels = path.map((row) => plot.label(`${lang.month(row.month)}: ${lang.number(row.expected)}`, `80%: ${range(row.lo80, row.hi80)}`));
  const figure = plot.figure([
    plot.band(months, column("lo95"), column("hi95")), plot.band(months, column("lo80"), column("hi80")),
    plot.line(months, column("expected")), plot.points(months, column("expected"), labels),
  ], plot.axis("", { type: "date", dtick: "M3", tickformat: "%b<br>%Y" }), plot.axis(lang.text("Failures a month"), { rangemode: "tozero" }));
  return plot.card({ name: "forecast", subject, headline, figure, caption: [caption, " ", lang.text("The bands are the 80% and 95% ranges.")], extra: table });
}

function repairChart(series, { duration_curves: rows, repair_fits: fits }) {
  const card = { name: "repairs", subject: lang.text("Probability of restoration V(t)") };
  if (!rows.length) {
    return { ...card, headline: series.failures ? lang.text("No finished repair has a known duration.") : lang.text("No failures were recorded.") };
  }
  if (fits.some((fit) => fit.default_durations)) return { ...card, headline: lang.text("Most repairs have one and the same duration, which looks like a default rather than a measurement.") };
  if (rows.length < 2) return { ...card, headline: lang.text("A chart needs repairs of two different durations.") };
  const [hours, shares] = [rows.map((row) => row.duration_h), rows.map((row) => 100 * row.p_done)];
  const done = (row) => lang.text("{share} of repairs end within {time}", { share: lang.percent(row.p_done, 0), time: terms.amount(row.duration_h, "h") });
  // A few very long repairs would squeeze the rest against the axis.
  const long = hours[0] > 0 && hours.at(-1) > 30 * hours[hours.length >> 1];
  const limits = rows.map((row) => ({ age: row.duration_h, lo: row.p_done_lo, hi: row.p_done_hi }));
  const [x, y] = long ? [hours, shares] : [[0, ...hours], [0, ...shares]];
  return {
    ...card, headline: done(rows.find((row) => row.p_done >= 0.9) ?? rows.at(-1)),
    figure: plot.figure([rateSteps.stairBand(limits, 100), plot.line(x, y, { shape: "hv" }), plot.points(hours, shares, rows.map((row) => plot.label(done(row))), { opacity: 0 })],
      plot.axis(lang.text("Duration of repair, h"), long ? { type: "log", dtick: 1 } : {}), plot.axis(lang.text("Finished, %"), { range: [0, 102] })),
    caption: lang.text("The band is the 95% interval of what was observed.") + " " + lang.text("Repairs behind the curve: {repairs}. Unfinished ones count for as long as they have lasted.", { repairs: lang.whole(rows[0].at_risk) }),
  };
}
