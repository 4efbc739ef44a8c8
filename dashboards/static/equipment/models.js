// The fitted laws, processes and tests, folded away for the engineer.
function modelDetails(parts) {
  const number = (key, heading, unit) => ({ key, heading, numeric: true, unit });
  const bounded = (key, heading, unit) => ({ ...number(key, heading, unit), detail: (row) => terms.interval(row[`${key}_lo`], row[`${key}_hi`]) });
  const pValue = (key, heading) => ({ key, heading, numeric: true, show: (p) => (p < 0.001 ? `< ${lang.number(0.001)}` : lang.number(p)) });
  const [own, hours] = [(row) => lang.unit(row.unit), () => lang.unit("h")];
  const model = (key, heading, show) => ({
    key, heading, show,
    detail: (row) => [
      row.selected && lang.text("selected"), row.status && row.status !== "ok" && terms.status(row.status),
      row.fit_verdict && terms.status(row.fit_verdict), row.confounded && lang.text("may reflect unequal assets"),
    ].filter(Boolean).join(", "),
  });
  const law = model("distribution", lang.text("Law"), terms.law);
  const parameters = {
    key: "parameters", heading: lang.text("Parameters"),
    show: (json) => Object.entries(JSON.parse(json)).filter(([, value]) => value != null).map(([name, value]) => `${name}\u00a0${lang.number(value)}`).join("; "),
  };
  const aicc = { ...number("aicc", "AICc"), show: (value) => lang.fixed(value, 1, 1) };
  const [shape, scale] = [bounded("shape", lang.text("Shape")), number("scale", lang.text("Scale"), own)];
  const compared = (row) => (row.step == null ? `${row.group_value} / ${row.reference_value}` : `+${lang.number(row.step)}`);
  const share = (key, heading) => ({ ...number(key, heading), show: (value) => lang.percent(value, 1) });

  const hasLaw = parts.life_fits.some((fit) => fit.renewed && fit.status === "ok");
  const tables = [
    ["life_fits", lang.text("Laws of life"), hasLaw ? parts.life_fits : [], [
      law, parameters, aicc, number("mean_life", lang.text("Mean life (MTTF)"), own), bounded("b10", "T₉₀", own), pValue("fit_p_value", lang.text("p of the fit")),
    ]],
    ["mode_fits", lang.text("Weibull laws by failure mode"), parts.mode_fits, [
      model("failure_mode", lang.text("Failure mode")), number("failures", lang.text("Failures")), shape, scale, number("b10", "T₉₀", own),
    ]],
    ["mixture_fits", lang.text("Laws that fit better than any simple one"), parts.mixture_fits, [
      law, shape, scale, number("threshold", lang.text("Threshold"), own), share("share", lang.text("Share")),
      number("shape_2", `${lang.text("Shape")} 2`), number("scale_2", `${lang.text("Scale")} 2`, own),
    ]],
    ["process_fits", lang.text("Failure processes"), parts.process_fits, [model("model", lang.text("Model"), terms.process), parameters, { ...shape, absent: () => "–" }, aicc]],
    ["trend_tests", lang.text("Statistical tests"), parts.trend_tests.filter((row) => row.statistic != null), [
      model("test", lang.text("Test"), terms.test), number("statistic", lang.text("Statistic")), pValue("p_value", "p"),
    ]],
    ["covariate_effects", lang.text("Factors from the register"), parts.covariate_effects, [
      { key: "covariate", heading: lang.text("Factor"), show: (name) => (name === "site" ? lang.text("Site") : name), detail: compared }, bounded("rate_ratio", lang.text("Ratio of failure rates")),
      { ...pValue("q_value", lang.text("Adjusted p")), detail: (row) => (row.significant ? lang.text("effect found") : lang.text("no effect shown")) },
      { key: "confounded_with", heading: lang.text("Could also be due to"), absent: () => "–" },
    ]],
    ["repair_fits", lang.text("Laws of repair time"), parts.repair_fits.filter((fit) => fit.status === "ok"), [
      law, parameters, aicc, number("mean_h", lang.text("MTTR"), hours), number("median_h", lang.text("Median"), hours),
    ]],
    ["readiness", lang.text("Operational readiness"), parts.readiness.filter((row) => row.p_no_failure != null), [
      number("mission", lang.text("Length of mission"), own), share("p_no_failure", lang.text("No failure in it")), share("readiness", lang.text("Operational readiness")),
    ]],
    ["policies", lang.text("Policies compared"), parts.policies.filter((row) => row.cost_rate != null), [
      model("policy", lang.text("Policy"), (policy, row) => (row.task == null ? "" : `${terms.task(row.task)}: `) + terms.policy(policy)),
      { ...number("replace_at", lang.text("Interval"), own), absent: () => "–" },
      { ...number("cost_rate", lang.text("Cost")), unit: (row) => `/ ${own(row)}` },
    ]],
  ].filter(([, , rows]) => rows.length);

  return tables.length > 0 && el("details", { class: "card", id: "models" },
    el("summary", {}, lang.text("For the engineer: fitted laws, processes and tests")),
    dom.quiet(lang.text("A lower AICc is a better fit. Parameters have the names that they have in SQL.")),
    tables.map(([name, title, rows, columns]) => [el("h3", {}, title), dataTable(name, title, rows, columns)]));
}
