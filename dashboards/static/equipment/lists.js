// The tables that lead on: to types, components, actions, assets and source rows.
const lists = (() => {
  const unitOf = (row) => lang.unit(row.unit);
  const failures = () => ({ key: "failures", heading: lang.text("Failures"), numeric: true, show: lang.whole });
  const availability = () => ({ key: "availability", heading: lang.text("Availability"), numeric: true, show: (share) => lang.percent(share) });
  const cost = () => ({ key: "cost", heading: lang.text("Cost"), numeric: true });
  const meanTime = (heading) => ({
    key: "mtbf", heading, numeric: true, unit: unitOf, absent: (row) => (row.failures === 0 ? lang.text("no failures") : null),
  });
  const assetColumn = (linked) => ({
    key: "asset_id", heading: lang.text("Asset"),
    show: (id, row) => (linked(row) ? dom.link(id, "asset.html", { id }) : id),
  });
  const card = (name, title, rows, columns, remark, options) =>
    rows.length > 0 && dom.card(name, title, dataTable(name, title, rows, columns, options), remark ? dom.quiet(remark) : null);

  function series(name, title, rows) {
    const link = (text, row) => dom.link(text, "equipment.html", { type: row.asset_type, component: row.component });
    return card(name, title, rows, [
      name === "types"
        ? { key: "asset_type", heading: lang.text("Type"), show: (type, row) => link(terms.type(type), row) }
        : { key: "component", heading: lang.text("Component"), show: (component, row) => link(terms.component(component), row) },
      ...(name === "types" ? [{ key: "assets", heading: lang.text("Assets"), numeric: true, show: lang.whole }] : []),
      failures(),
      { ...meanTime(lang.text("MTBF (95%)")), detail: (row) => row.mtbf_hi != null && `${lang.number(row.mtbf_lo)}–${lang.number(row.mtbf_hi)}` },
      { key: "mttr_h", heading: lang.text("MTTR"), numeric: true, unit: () => lang.unit("h") },
      availability(), cost(),
      {
        key: "expected", heading: lang.text("Failures in the next 90 days (80%)"), numeric: true,
        detail: (row) => row.hi80 != null && `${lang.whole(row.lo80)}–${lang.whole(row.hi80)}`,
      },
    ], null, { pageSize: 100 });
  }

  function actions(rows, type) {
    const SHOWN = 5;
    const entry = (row) => el("li", {},
      dom.link(row[`title_${lang.code}`], "actions.html", { id: row.recommendation_id }),
      row.urgent && [" ", el("span", { class: "pill warning" }, lang.text("Urgent"))]);
    return dom.card("actions", lang.text("What to do"),
      rows.length ? el("ul", { class: "points" }, rows.slice(0, SHOWN).map(entry)) : el("p", {}, lang.text("No action is advised here.")),
      rows.length > SHOWN && el("p", {}, dom.link(lang.text("All actions for this type"), "actions.html", { type })));
  }

  const findings = (rows) => rows.length > 0 && dom.card("findings", lang.text("What the data show"),
    el("ul", { class: "points" }, rows.map((row) => el("li", {}, lang.stored(row.template, row.parameters, row.message)))));

  const assets = (parts) => [
    card("assets", lang.text("Assets"), parts.assets, [
      assetColumn((row) => row.has_page), { key: "site", heading: lang.text("Site") }, failures(),
      { key: "exposure", heading: lang.text("Use"), numeric: true, unit: unitOf }, meanTime(lang.text("MTBF")), availability(), cost(),
    ], null, { pageSize: 10 }),
    card("failing-assets", lang.text("Assets on which it failed most"), parts.failing_assets, [
      assetColumn(() => true), failures(), { key: "latest", heading: lang.text("Latest failure"), numeric: true, show: lang.day },
    ]),
  ];

  const cut = (rows, total, source) => total > rows.length &&
    lang.text("Rows shown, and sorted here: the first {shown} of {total}. All of them are in the SQL table {source}.",
      { shown: lang.whole(rows.length), total: lang.whole(total), source });

  const readyRows = (source, ready) =>
    card(source, lang.text("The rows behind these figures"), ready, [
      assetColumn(() => false),
      { key: "failed", heading: lang.text("Outcome"), show: (failed) => (failed ? lang.text("failed") : lang.text("still working")) },
      {
        key: "time", heading: lang.text("Age"), numeric: true, unit: (row) => row.unit && unitOf(row),
        show: (time, row) => lang.number(time) + (row.time_upper == null ? "" : `–${lang.number(row.time_upper)}`),
      },
      { key: "entry", heading: lang.text("Watched from age"), numeric: true }, { key: "count", heading: lang.text("Items"), numeric: true },
      { key: "failure_mode", heading: lang.text("Failure mode") }, terms.sourceColumn(),
    ], cut(ready, ready[0]?.total, source), { pageSize: 10 });

  const records = (series, { failures: logged, ready_rows: ready }) => [
    card("records", lang.text("The latest failures behind these figures"), logged, [
      { key: "started_at", heading: lang.text("Began"), show: (at, row) => record.link(row) },
      assetColumn(() => true), ...(series.component == null ? [{ key: "part", heading: lang.text("Component") }] : []), { key: "failure_mode", heading: lang.text("Failure mode") },
      { key: "life", heading: lang.text("Life"), numeric: true, unit: unitOf, show: (life, row) => (row.start_seen ? "" : "≥\u00a0") + lang.number(life) },
      { key: "duration_h", heading: lang.text("Repair downtime"), numeric: true, unit: () => lang.unit("h") }, cost(), terms.sourceColumn(),
    ], cut(logged, series.failures, "counted_events"), { pageSize: 10 }),
    readyRows("lifetimes", ready.filter((row) => row.asset_id == null)),
    readyRows("histories", ready.filter((row) => row.asset_id != null)),
  ];

  return { series, actions, findings, assets, records };
})();
