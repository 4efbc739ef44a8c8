// A series' indicators, each with its formula or the reason that it is unknown.
function seriesFigures(series, parts) {
  const [unit, hours] = [lang.unit(series.unit), lang.unit("h")];
  const known = (value, show = lang.number) => (value == null ? null : show(value));
  const figure = (name, title, formula, rest) => dom.figure({ name, title, formula, value: known(series[name]), ...rest });

  function durations() {
    if (!series.failures) return lang.text("No failures were recorded.");
    if (!series.known_repair_share) return lang.text("The log does not say how long repairs took.");
    return lang.text("The duration is known for {share} of failures.", { share: lang.percent(series.known_repair_share, 0) });
  }

  function meanTimeRemark() {
    if (series.mtbf_lo == null || !series.exposure) return lang.text("No use was recorded.");
    if (series.mtbf != null) return `${terms.interval(series.mtbf_lo, series.mtbf_hi)} ${unit}`;
    return lang.text("No failures yet, so only a lower bound: {lo} {unit}.", { lo: lang.number(series.mtbf_lo), unit });
  }

  const use = { exposure: lang.number(series.exposure), unit };
  const ofLives = series.assets == null;
  const counts = [
    figure("failures", lang.text("Failures"),
      ofLives
        ? lang.text("Lives that ended in failure.")
        : lang.text("Records of failure that begin while their asset is watched. Planned work, and defects mended before they became failures, are not counted."),
      {
        value: lang.whole(series.failures),
        remark: ofLives
          ? lang.text("In {exposure} {unit} of use", use)
          : lang.plural("{count} asset, {exposure} {unit} of use", "{count} assets, {exposure} {unit} of use", series.assets, use),
      }),
    figure("mtbf", ofLives ? lang.text("Use per failure") : lang.text("Mean time between failures (MTBF)"),
      ofLives
        ? lang.text("Use ÷ failures. It is the mean life only if the risk does not change with age.")
        : lang.text("Use ÷ failures. The 95% chi-square interval assumes a steady rate; where failures come in bursts or assets differ, the real uncertainty is greater."),
      { unit, remark: meanTimeRemark() }),
  ];

  function ofLife() {
    const law = parts.life_fits.find((fit) => fit.selected);
    if (law?.b10 == null || !(ofLives || series.component != null)) return [];
    const remark = [lang.text("Law: {law}.", { law: terms.law(law.distribution) }), terms.interval(law.b10_lo, law.b10_hi)];
    return [dom.figure({
      name: "b10", title: lang.text("Age that 90% outlive (T₉₀)"), value: lang.number(law.b10), unit: lang.unit(law.unit),
      remark: [remark.join(" "), law.fit_verdict === "poor" && ` (${terms.status("poor")})`],
      formula: lang.text("The age at which the best-fitting law's P(t) falls to 0.9. Lives that have not ended count too."),
    })];
  }

  if (series.watched_h == null) return [...counts, ...ofLife()];
  const life = ofLife();
  return [
    ...counts,
    figure("mttr_h", lang.text("Mean time to repair (MTTR)"),
      lang.text("The mean duration of the finished repairs whose duration is known."), { unit: hours, remark: durations() }),
    ...life,
    life.length ? null : figure("availability", lang.text("Availability"),
      lang.text("Uptime ÷ (uptime + repair downtime). It needs the durations of 80% of repairs; the rest are estimated from those. Utilisation also counts planned downtime against the asset."),
      {
        value: known(series.availability, lang.percent),
        remark: series.availability == null ? durations()
          : series.utilisation == null ? lang.text("Planned work is not counted.")
          : lang.text("Utilisation, with planned work: {share}", { share: lang.percent(series.utilisation) }),
      }),
    figure("repair_downtime_h", lang.text("Repair downtime"),
      lang.text("Hours known to be down for repair while watched. Overlapping repairs of one asset count once."),
      {
        unit: hours,
        remark: series.repair_downtime_h == null ? durations() : [
          series.failures > 0 && series.known_repair_share !== 1 && `${lang.text("At least: some durations are unknown.")} `,
          life.length > 0 && series.availability != null && `${lang.text("Availability")}: ${lang.percent(series.availability)}`,
        ],
      }),
    figure("cost", lang.text("Recorded cost"),
      lang.text("The sum of the known costs of all kinds of work, in the log's currency. Credits are subtracted."),
      {
        remark: series.cost == null ? lang.text("The log gives no costs.")
          : series.failure_cost != null && lang.text("Of which failures: {cost}", { cost: lang.number(series.failure_cost) }),
      }),
  ];
}
