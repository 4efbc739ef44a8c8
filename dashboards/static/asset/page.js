// asset.html: the list, or the asset in #id=, with &record= for a record to mark or &show= for a part to scroll to.
showView(async (parameters) => {
  const assets = await data.rows("assets");
  const id = parameters.get("id");
  const asset = assets.find((row) => row.asset_id === id);
  if (!asset) {
    const unknown = id && el("p", { class: "banner warning", id: "unknown", role: "alert" },
      lang.text("This run has no asset named “{id}”.", { id }));
    return { nodes: [unknown, assetList(assets)] };
  }
  const parts = await data.item("asset", asset.item);
  const records = await assetRecords.load(asset, parts.shelves);
  return {
    title: id,
    focus: parameters.has("record") && "#events tr[aria-current], #no-record",
    nodes: [
      dom.quiet(dom.link(`← ${lang.text("All assets")}`, "asset.html", {})),
      assetAbout.identity(asset, parts),
      assetAbout.actions(asset, parts),
      parts.indicators.length > 0 && assetTimeline(parts, records),
      assetPeers(asset, parts),
      assetOutlook.forecast(parts),
      assetOutlook.lives(parts),
      assetDrift(parts),
      assetRecords.show(parts, records, parameters),
    ],
  };
});
