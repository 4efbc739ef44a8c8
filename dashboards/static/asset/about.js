// What an asset is, how it was watched, and what to do about it.
const assetAbout = (() => {
  const STARTS = {
    commissioned: N_("from its commissioning"),
    observed_from: N_("from the date given for its records"),
    log_start: N_("from the start of the log"),
    first_record: N_("from its first regular record"),
  };

  const fact = (name, value, detail) =>
    value != null && el("div", {}, el("dt", {}, name), el("dd", {}, value, detail && el("small", {}, detail)));

  function watched(watch) {
    const use = watch.clock === "meter" ? lang.text("by its meter") : lang.text("by the clock, less stoppages");
    return [
      fact(lang.text("Commissioned"), watch.commissioned_on == null ? lang.text("unknown") : lang.day(watch.commissioned_on)),
      fact(lang.text("Watched"), `${lang.day(watch.watched_from)} – ${lang.day(watch.watched_to)}`, lang.text(STARTS[watch.start_basis])),
      fact(watch.age_known ? lang.text("Use since new") : lang.text("Use since watching began"), assetNames.amount(watch.age_to, watch.unit), use),
      watch.assigned_life != null && fact(lang.text("Assigned life"), assetNames.amount(watch.assigned_life, watch.unit)),
      Object.entries(JSON.parse(watch.covariates ?? "{}") ?? {}).map(([name, value]) => fact(name, value)),
      fact(lang.text("In the register"), watch.source == null ? lang.text("not listed") : assetNames.source(watch)),
    ];
  }

  const setting = (asset, line) => `[asset.${JSON.stringify(asset.asset_id)}]\n${line}`;

  function presumption(asset, watch) {
    const say = (id, text, line) => el("div", { class: "banner warning", id }, el("p", {}, text), el("pre", {}, setting(asset, line)));
    const day = (moment) => ({ day: lang.day(moment) });
    return [
      watch.end_basis === "last_record" && say("presumed",
        lang.text("Its regular records stop on {day}, so it is presumed out of service since then. If so, give its retired_on. If it still works, add this to fieldrel.toml:", day(watch.watched_to)),
        "in_service = true"),
      watch.start_basis === "first_record" && el("p", { class: "banner", id: "presumed-start" },
        lang.text("Its regular records begin only on {day}, so it is presumed unwatched before then. To correct that, give its commissioned_on or observed_from in the register.", day(watch.watched_from))),
      watch.known_from === "fleet_size" && el("p", { class: "banner" },
        lang.text("No record names this asset: it stands for one that never failed, added by the setting fleet_size. A register replaces it with the real one.")),
    ];
  }

  function identity(asset, { watch: [watch], indicators }) {
    const type = asset.asset_type && assetNames.type(asset.asset_type);
    const undated = indicators.length
      ? lang.text("It is known from a history by age, with no dates.")
      : lang.text("Its failures were not watched, so it has no reliability indicators or failure forecast.");
    return [
      el("div", { class: "heading" }, el("h1", {}, asset.asset_id),
        watch && el("span", { class: watch.end_basis === "last_record" ? "pill warning" : "pill", id: "status" }, assetNames.status(watch.end_basis))),
      watch && presumption(asset, watch),
      dom.card("about", lang.text("What it is, and how it was watched"),
        el("dl", { class: "facts" },
          fact(lang.text("Type"), indicators.length ? dom.link(type, "equipment.html", { type: asset.asset_type }) : type),
          fact(lang.text("Site"), asset.site), watch && watched(watch)),
        !watch && el("p", {}, undated)),
    ];
  }

  function action(row) {
    const decided = { accepted: N_("accepted"), dismissed: N_("dismissed") }[row.decision];
    const remarks = [row.due_on && lang.text("Due {day}", { day: lang.day(row.due_on) }), decided && lang.text(decided)];
    return el("li", {}, dom.link(row[`title_${lang.code}`], "actions.html", { id: row.recommendation_id }), " ",
      row.urgent && row.decision !== "dismissed" && [el("span", { class: "pill warning" }, lang.text("Urgent")), " "],
      el("small", {}, remarks.filter(Boolean).join(" · ")));
  }

  const actions = (asset, { actions: rows }) =>
    dom.card("actions", lang.text("Actions"),
      rows.length ? el("ul", {}, rows.map(action)) : el("p", {}, lang.text("No action names this asset.")),
      asset.asset_type && dom.quiet(dom.link(lang.text("All actions for its type"), "actions.html", { type: asset.asset_type })));

  return { identity, actions };
})();
