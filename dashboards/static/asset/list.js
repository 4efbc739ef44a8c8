// Every asset, the likeliest to fail first.
function assetList(assets) {
  const title = lang.text("Assets");
  if (!assets.length) return [el("h1", {}, title), el("p", { class: "card" }, lang.text("The data names no single assets."))];
  const typed = assets.some((row) => (row.asset_type ?? "all") !== "all");
  const orDash = (column) => (assets.some((row) => row[column.key] != null) ? { ...column, absent: () => "–" } : column);
  const columns = [
    { key: "asset_id", heading: lang.text("Asset"), show: (id) => dom.link(id, "asset.html", { id }),
      detail: (row) => row.verdict === "bad_actor" && lang.text("fails more than its peers") },
    typed && { key: "asset_type", heading: lang.text("Type"), show: assetNames.type },
    { key: "site", heading: lang.text("Site") },
    { key: "end_basis", heading: lang.text("Status"), show: assetNames.status },
    orDash({ key: "p_any", heading: lang.text("Chance of failing in 30 days"), numeric: true, show: assetNames.chance }),
    { key: "failures", heading: lang.text("Failures"), numeric: true },
    { key: "mtbf", heading: lang.text("MTBF"), numeric: true, unit: (row) => lang.unit(row.unit),
      absent: assets.some((row) => row.mtbf != null) ? (row) => (row.failures === 0 ? lang.text("no failures") : null) : null },
    { key: "availability", heading: lang.text("Availability"), numeric: true, show: (share) => lang.percent(share) },
    { key: "repair_downtime_h", heading: lang.text("Repair downtime"), numeric: true, unit: () => lang.unit("h") },
    { key: "cost", heading: lang.text("Cost"), numeric: true },
    orDash({ key: "health", heading: lang.text("Health index"), numeric: true, show: (share) => lang.percent(share, 0) }),
  ].filter(Boolean);
  const table = pagedTable("assets", title, assets, columns, {
    words: (row) => [row.asset_id, typed ? row.asset_type : "", row.site],
    choices: [
      { key: "asset_type", all: lang.text("All types"), show: assetNames.type },
      { key: "site", all: lang.text("All sites") },
      { key: "end_basis", all: lang.text("Any status"), show: assetNames.status },
    ],
  });
  const count = lang.plural("{count} asset", "{count} assets", assets.length);
  const order = assets[0].p_any != null && dom.quiet(lang.text("The likeliest to fail come first. Open an asset for its formulas and intervals."));
  return [el("h1", {}, title), dom.card("assets", count, order, table)];
}
