// The readers' words for the warehouse's codes.
const assetNames = (() => {
  const { namer } = lang;
  return {
    type: namer({ all: N_("no type") }),
    component: namer({ "(unassigned)": N_("Whole asset") }),
    status: namer({ as_of: N_("in service"), retired: N_("retired"), last_record: N_("presumed out of service") }),
    kind: namer({
      failure: N_("Failure"), defect: N_("Defect"), preventive: N_("Preventive work"), inspection: N_("Inspection"),
      replacement: N_("Replacement"), overhaul: N_("Overhaul"), other: N_("Other work"),
      start: N_("Watching began"), end: N_("Watching ended"),
    }),
    amount: (value, unit) => `${lang.number(value)} ${lang.unit(unit ?? "")}`.trim(),
    // For figures that must not be cut to three digits; `format` is as in Python.
    digits: (value, format) => lang.text(`{value:${format}}`, { value }),
    days: (count) => lang.plural("{count} day", "{count} days", Math.round(count)),
    // A forecast is never certain, nor exact at its extremes.
    chance: (share) => (share < 0.01 ? "< 1%" : share > 0.99 ? "> 99%" : lang.percent(share, 0)),
    source: (row) => lang.text("{source}, row {row}", { source: lang.source(row.source), row: row.source_row }),
  };
})();
