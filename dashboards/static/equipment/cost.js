// What each maintenance policy costs, and why one was chosen.
const costCards = (() => {
  const VERDICTS = {
    not_renewed: N_("Repairs do not renew it, so no replacement age is given."),
    costs_in_doubt: N_("The recorded costs are in doubt, so no replacement age is given."),
    mandatory: N_("The planned work is mandatory, so it stays as it is."),
    too_few_failures: N_("There are too few failures to choose an interval."),
    cannot_pay: N_("Planned replacement cannot pay here: run it to failure."),
    no_wear_shown: N_("The data show no wear, so they give no ground for a replacement age."),
    no_costs: N_("The costs of a failure and of planned work are needed to choose an interval."),
    no_price: N_("The costs of a failure and of planned work are needed to choose an interval."),
    not_scheduled: N_("Present replacements follow no schedule that could be lengthened."),
    beyond_ages_seen: N_("The best age lies beyond the ages seen, so none is advised."),
    gain_too_small: N_("A replacement age would save too little to advise."),
    keep: N_("The data give no ground to change the present interval."),
  };

  function headline(chosen, rates) {
    const values = { age: chosen.replace_at != null && terms.about(chosen.replace_at, chosen.unit, 2) };
    if (Object.hasOwn(VERDICTS, chosen.verdict)) return lang.text(VERDICTS[chosen.verdict]);
    if (chosen.verdict === "pays_above_break_even" && chosen.break_even_ratio != null) {
      return lang.text("Planned replacement pays if a failure costs over {ratio} times as much as a planned job", { ratio: lang.number(chosen.break_even_ratio) });
    }
    if (!values.age) return terms.policy(chosen.policy);
    if (chosen.cost_rate == null || chosen.present_cost_rate == null) return lang.text("The best interval is about {age}", values);
    return lang.text("The best interval is about {age}: it costs {best} per {per}, against {now} now",
      { ...values, best: rates.show(chosen.cost_rate), now: rates.show(chosen.present_cost_rate), per: rates.per });
  }

  function measure(chosen, { per }) {
    if (chosen.measure === "downtime_h") return lang.text("Hours of downtime per {per}", { per });
    return chosen.measure === "failures" ? lang.text("Cost in failures per {per}", { per }) : lang.text("Cost per {per}", { per });
  }

  function figure(rows, chosen, policies, rates) {
    const y = (some, key) => some.map((row) => row[key] * rates.scale);
    const ages = rows.map((row) => row.replace_at);
    const bounded = rows.filter((row) => row.lo != null && row.hi != null);
    const mark = (name, age, rate, symbol, color) => ({
      ...plot.points([age], [rate * rates.scale], [plot.label(name, terms.amount(age, chosen.unit), rates.show(rate))], { symbol, color, size: 12 }),
      name: plot.label(name),
    });
    const level = (name, rate, style) => ({ ...plot.line([0, ages.at(-1)], [0, 0].fill(rate * rates.scale), style), name: plot.label(name) });
    const [now, failing] = [chosen.present_cost_rate, policies.find((row) => row.policy === "run_to_failure")?.cost_rate];
    const labels = rows.map((row) => plot.label(`${terms.amount(row.replace_at, chosen.unit)}: ${rates.show(row.cost_rate)}`, terms.interval(row.lo, row.hi, rates.show)));
    const scheduled = now != null && chosen.present_at != null;
    const traces = [
      plot.band(bounded.map((row) => row.replace_at), y(bounded, "lo"), y(bounded, "hi")),
      plot.line(ages, y(rows, "cost_rate")), plot.points(ages, y(rows, "cost_rate"), labels, { opacity: 0 }),
      chosen.replace_at != null && chosen.cost_rate != null && mark(lang.text("Best interval"), chosen.replace_at, chosen.cost_rate, "diamond", plot.BLUE),
      scheduled && mark(lang.text("Present practice"), chosen.present_at, now, "square", plot.AMBER),
      !scheduled && now != null && level(lang.text("Present practice"), now, { color: plot.AMBER, dash: "dash" }),
      failing != null && failing !== now && level(terms.policy("run_to_failure"), failing, { color: plot.GREY, dash: "dot" }),
    ].filter(Boolean);
    // Cost soars toward age zero, and would flatten the part that matters.
    const top = 1.5 * rates.scale * Math.max(now ?? 0, failing ?? 0, rows.at(-1).cost_rate);
    return plot.figure(traces, plot.axis(lang.text("Interval, {unit}", { unit: lang.unit(chosen.unit) }), { rangemode: "tozero" }),
      plot.axis(measure(chosen, rates), { range: [0, top] }));
  }

  function card(task, parts) {
    const policies = parts.policies.filter((row) => row.task === task);
    const chosen = policies.find((row) => row.selected) ?? policies[0];
    const rates = terms.rates(chosen.cost_rate == null ? null : chosen.cost_rate / 100, chosen.unit);
    const curves = parts.cost_curves.filter((row) => row.task === task);
    const drawn = curves.some((row) => row.policy === chosen.policy) ? chosen.policy : curves[0]?.policy;
    const rows = curves.filter((row) => row.policy === drawn);
    const subject = task == null ? lang.text("Cost against the replacement interval") : terms.task(task);
    const words = { name: task == null ? "cost-curve" : null, subject, headline: headline(chosen, rates) };
    // Without prices, a curve would show an assumed ratio of costs as if it were known.
    if (rows.length < 2 || ["pays_above_break_even", "no_costs"].includes(chosen.verdict)) return words;
    const prices = chosen.failure_cost != null && chosen.planned_cost != null &&
      lang.text("A failure counts as {failure}, and a planned job as {planned}.", { failure: lang.number(chosen.failure_cost), planned: lang.number(chosen.planned_cost) });
    return {
      ...words, figure: figure(rows, chosen, policies, rates),
      caption: [lang.text("For one asset, in the long run. The band is the 95% interval."), " ", prices],
    };
  }

  return (parts) => [...new Set(parts.policies.map((row) => row.task))].map((task) => card(task, parts));
})();
