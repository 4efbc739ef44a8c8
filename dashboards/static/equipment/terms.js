// The warehouse's codes in words, and the phrases and columns that the page's parts share.
const terms = (() => {
  const named = lang.namer;
  const interval = (lo, hi, show = lang.number) =>
    lo == null || hi == null ? "" : lang.text("95%: {lo} to {hi}", { lo: show(lo), hi: show(hi) });
  const amount = (value, unit) => `${lang.number(value)}\u00a0${lang.unit(unit)}`;

  // Words a rate per a power of ten of the unit, chosen so that `usual` is from 1 to 10.
  function rates(usual, unit) {
    const scale = 10 ** Math.max(0, Math.ceil(-Math.log10(usual || 1)));
    return { scale, unit, per: `${lang.whole(scale)}\u00a0${lang.unit(unit)}`, show: (rate) => lang.number(rate * scale) };
  }

  return {
    interval, amount, rates,
    about: (value, unit, digits) => amount(Number(value.toPrecision(digits)), unit),
    span: (from, to, unit) => `${lang.number(from)}–${amount(to, unit)}`,
    type: named({ all: N_("All equipment") }),
    component: named({ "(unassigned)": N_("Component not named") }),
    period: named({ run_in: N_("Run-in"), normal: N_("Normal operation"), wear_out: N_("Wear-out") }),
    law: named({
      exponential: N_("exponential"), weibull: N_("Weibull"), normal: N_("normal"), lognormal: N_("lognormal"),
      gamma: N_("gamma"), dm: N_("DM (Birnbaum-Saunders)"), dn: N_("DN (inverse Gaussian)"),
      weibull_mixture: N_("mixture of two Weibull laws"), weibull_3p: N_("Weibull with a threshold"),
    }),
    process: named({
      constant: N_("constant rate"), power_law: N_("power law (Crow-AMSAA)"), log_linear: N_("log-linear"),
      renewal: N_("renewal process"), kijima: N_("imperfect repair (Kijima)"),
    }),
    test: named({
      laplace: N_("Trend (Laplace)"), mil_hdbk_189: N_("Trend (MIL-HDBK-189)"),
      lewis_robinson: N_("Trend (Lewis-Robinson)"), heterogeneity: N_("Unequal assets"),
    }),
    status: named({
      too_few_failures: N_("too few failures"), no_finite_estimate: N_("no finite estimate"),
      not_converged: N_("did not converge"), adequate: N_("adequate fit"), poor: N_("poor fit"),
    }),
    policy: named({
      run_to_failure: N_("Run to failure"), age_replacement: N_("Replace at an age"),
      block_replacement: N_("Replace all at fixed intervals"), present_practice: N_("Present practice"),
      minimal_repair: N_("Repair as it fails"), overhaul: N_("Overhaul at an age"), new_unit: N_("Buy new at an age"),
      periodic_check: N_("Check regularly"), routine_calendar: N_("Service by the calendar"),
      routine_usage: N_("Service by use"), routine_condition: N_("Service by condition"),
      routine_whichever_first: N_("Service by date or use, whichever is first"),
    }),
    // A task has the log's own name for it, else its kind.
    task: named({ overhaul: N_("Overhaul"), preventive: N_("Preventive work"), inspection: N_("Inspection") }),
    sourceColumn: () => ({
      key: "source_row", heading: lang.text("Source row"), show: (row) => String(row), detail: (row) => lang.source(row.source),
    }),
  };
})();
