// equipment.html: the list of types, or the type or component that the address names.
(() => {
  const link = (text, values) => dom.link(text, "equipment.html", values);
  // Planned work that names no part leaves a component with nothing to show.
  const isComponent = (row) => row.component != null && (row.component !== "(unassigned)" || row.failures > 0);

  function typeList(all, notFound) {
    // Ready lifetimes may name components of a type that has no figures of its own.
    const types = new Map(all.filter((row) => row.component == null).map((row) => [row.asset_type, row]));
    for (const { asset_type } of all) if (!types.has(asset_type)) types.set(asset_type, { asset_type });
    return [
      el("h1", {}, lang.text("Equipment")),
      notFound && el("p", { class: "banner warning", role: "alert" }, lang.text("This run has no such type or component. Choose one below.")),
      lists.series("types", lang.text("Equipment types"), [...types.values()]) || el("p", { class: "card" }, lang.text("The data names no equipment types.")),
    ];
  }

  // Drawn charts go two to a row, an odd one taking a row to itself; the others are a line each, after them.
  function group(id, title, cards) {
    const [drawn, undrawn] = [false, true].map((plain) => cards.filter((card) => card.classList.contains("undrawn") === plain));
    if (drawn.length % 2) drawn[0].classList.add("wide");
    return cards.length > 0 && { id, title, node: el("div", { class: "group", id }, el("h2", { class: "title" }, title), drawn, undrawn) };
  }

  function groups(series, parts) {
    const [dated, repaired] = [series.watched_h != null, series.assets != null];
    const flow = [dated && flowCharts.byMonth, repaired && flowCharts.byAge, repaired && flowCharts.cumulative].filter(Boolean);
    const firstLives = series.component == null && dated && !parts.ready_rows.length;
    const hasLives = dated || parts.life_fits.length > 0;
    return [
      group("flow", lang.text("Failure flow"), flow.map((chart) => plot.card(chart(series, parts)))),
      group("life", firstLives ? lang.text("Life from new to the first failure") : lang.text("Life to failure"), hasLives ? lifeCharts(parts).map(plot.card) : []),
      group("cost", lang.text("Maintenance interval"), costCards(parts).map(plot.card)),
      group("outlook", lang.text("Forecast and repairs"), [forecastCard(parts), ...(dated ? [plot.card(repairChart(series, parts))] : [])]),
    ].filter(Boolean);
  }

  async function render(parameters) {
    const all = await data.rows("equipment/series");
    const [type, component] = [parameters.get("type"), parameters.get("component")];
    const family = all.filter((row) => row.asset_type === type);
    const series = family.find((row) => row.component === component);
    if (!series && (component != null || !family.length)) return { nodes: typeList(all, type != null) };

    const title = component == null ? terms.type(type) : terms.component(component);
    const heading = el("div", {},
      dom.quiet(link(lang.text("Equipment types")), component != null && [" › ", link(terms.type(type), { type })]), el("h1", {}, title));
    const components = component == null && lists.series("components", lang.text("Components"), family.filter(isComponent));
    if (!series) return { title, nodes: [heading, components] };

    const parts = await data.item("equipment", series.item);
    const [charts, records] = [groups(series, parts), lists.records(series, parts).filter(Boolean)];
    const places = [...charts, ...records.slice(0, 1).map(({ id }) => ({ id, title: lang.text("Source rows") }))];
    return {
      title,
      nodes: [
        heading,
        el("p", { class: "jumps" }, places.map((place) => link(place.title, { type, component, show: place.id }))),
        el("div", { class: "figures" }, seriesFigures(series, parts)),
        lists.actions(parts.actions, type), lists.findings(parts.findings), components,
        charts.map((chart) => chart.node), modelDetails(parts), lists.assets(parts), records,
      ],
    };
  }

  showView(render);
})();
