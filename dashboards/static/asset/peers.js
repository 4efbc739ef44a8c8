// An asset's indicators beside its type's, under the verdict of the table bad_actors.
const assetPeers = (() => {
  const VERDICTS = {
    bad_actor: N_("It fails more than its peers, by more than chance explains."),
    recovered: N_("It used to fail more than its peers, but no longer does."),
    small_excess: N_("It fails a little more than its peers: too little to act on."),
    within_chance: N_("There is no firm sign that it fails more than its peers, once chance is allowed for."),
    too_few_peers: N_("It has too few comparable assets to be judged against them."),
    out_of_service: N_("It is out of service, so it is not judged against its peers."),
  };

  function evidence(row) {
    const values = { failures: lang.whole(row.failures), expected: lang.number(row.expected) };
    const counts = row.span === "whole"
      ? lang.text("Separate failures: {failures}, where its peers at the same age and use would have had {expected}.", values)
      : lang.text("Separate failures in its last year: {failures}, where its peers at the same age and use would have had {expected}.", values);
    const ratio = row.ratio_lo != null && row.ratio_hi != null &&
      lang.text("The ratio is {ratio:.2f} (95%: {ratio_lo:.2f} to {ratio_hi:.2f}).", row);
    return [
      el("p", {}, counts, " ", ratio),
      dom.quiet(lang.text("Orders of one day or one repair count once. The verdict allows for the number of assets compared: in any fleet, some look bad by luck.")),
    ];
  }

  const verdict = (row) =>
    dom.card("peers", lang.text("Beside its peers"),
      row
        ? el("h3", { "data-verdict": row.verdict }, lang.text(VERDICTS[row.verdict]))
        : el("p", {}, lang.text("It was not tested against its peers, so a difference below may be chance.")),
      row?.expected != null && evidence(row));

  function durations(own) {
    if (!own.failures) return lang.text("No failures were recorded.");
    if (!own.known_repair_share) return lang.text("The log does not say how long repairs took.");
    return own.known_repair_share < 1 && lang.text("The duration is known for {share} of failures.", { share: lang.percent(own.known_repair_share, 0) });
  }

  function interval(own) {
    if (own.mtbf_lo == null || !own.exposure) return lang.text("No use was recorded.");
    const [lo, unit] = [lang.number(own.mtbf_lo), lang.unit(own.unit)];
    if (own.mtbf == null) return lang.text("No failures yet, so only a lower bound: {lo} {unit}.", { lo, unit });
    return `${lang.text("95%: {lo} to {hi}", { lo, hi: lang.number(own.mtbf_hi) })} ${unit}`;
  }

  function figures(own, dated) {
    function figure(name, title, formula, remark, { show = lang.number, unit = "", typeUnit = unit, total = false }) {
      const theirs = own[`type_${name}`];
      const value = theirs != null && own.type_assets > 1 && `${show(theirs)} ${lang.unit(typeUnit)}`.trim();
      const beside = value && (total
        ? lang.plural("Its type: {value} on {count} asset", "Its type: {value} on {count} assets", own.type_assets, { value })
        : lang.text("Its type: {value}", { value }));
      const lines = [remark, beside].filter(Boolean).map((line) => el("span", {}, line));
      return dom.figure({ name, title, formula, value: own[name] == null ? null : show(own[name]), unit: lang.unit(unit), remark: lines });
    }

    return el("div", { class: "figures", id: "figures" },
      figure("failures", lang.text("Failures"),
        lang.text("Records of failure that begin while their asset is watched. Planned work, and defects mended before they became failures, are not counted."),
        lang.text("In {use} of use", { use: assetNames.amount(own.exposure, own.unit) }), { total: true }),
      figure("mtbf", lang.text("Mean time between failures (MTBF)"),
        lang.text("Use ÷ failures. The 95% chi-square interval assumes a steady rate; where failures come in bursts or assets differ, the real uncertainty is greater."),
        interval(own), { unit: own.unit, typeUnit: own.type_unit }),
      dated && [
        figure("mttr_h", lang.text("Mean time to repair (MTTR)"),
          lang.text("The mean duration of the finished repairs whose duration is known."), durations(own), { unit: "h" }),
        figure("availability", lang.text("Availability"),
          lang.text("Uptime ÷ (uptime + repair downtime). It needs the durations of 80% of repairs; the rest are estimated from those."),
          durations(own), { show: (share) => lang.percent(share) }),
        figure("repair_downtime_h", lang.text("Repair downtime"),
          lang.text("Hours known to be down for repair while watched. Overlapping repairs of one asset count once."),
          durations(own), { unit: "h", total: true }),
        figure("cost", lang.text("Recorded cost"),
          lang.text("The sum of the known costs of all kinds of work, in the log's currency. Credits are subtracted."),
          own.cost == null && lang.text("None of its records gives a cost."), { total: true }),
      ]);
  }

  return (asset, parts) => {
    const own = parts.indicators.find((row) => row.asset_type === asset.asset_type);
    return own && [verdict(parts.verdict[0]), figures(own, parts.watch.length > 0)];
  };
})();
