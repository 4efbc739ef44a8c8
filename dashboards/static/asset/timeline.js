// An asset's records along the calendar, or along its age for a ready history: one lane for each kind.
const assetTimeline = (() => {
  const SYMBOLS = {
    failure: "diamond", defect: "triangle-up", preventive: "circle", inspection: "circle",
    replacement: "square", overhaul: "square", other: "circle",
  };
  const [MOST_MARKS, SLICES] = [600, 100];

  // Records in order, each alone; in a crowded lane, gathered by slices of the axis.
  function gathered(records, at) {
    const width = (at(records.at(-1)) - at(records[0])) / SLICES || 1;
    if (records.length <= MOST_MARKS) return records.map((record) => [record]);
    return [...Map.groupBy(records, (record) => `${Math.floor(at(record) / width)} ${record.counted}`).values()];
  }

  function figure(records, { at, x, when, axis, span }) {
    const kinds = Object.keys(SYMBOLS).filter((kind) => records.some((record) => record.kind === kind));
    const traces = kinds.map((kind, lane) => {
      const groups = gathered(records.filter((record) => record.kind === kind).sort((a, b) => at(a) - at(b)), at);
      const most = Math.max(...groups.map((group) => group.length));
      const labels = groups.map((group) => (group.length > 1
        ? plot.label(lang.plural("{count} record", "{count} records", group.length), `${when(group[0])} – ${when(group.at(-1))}`)
        : plot.label(when(group[0]), group[0].component, assetNames.source(group[0]))));
      return plot.points(groups.map(([first]) => x(at(first))), groups.map(() => lane), labels, {
        color: kind === "failure" ? plot.AMBER : plot.BLUE, opacity: 0.75,
        size: groups.map((group) => (most > 1 ? 4 + 10 * Math.sqrt(group.length / most) : 8)),
        symbol: groups.map(([first]) => SYMBOLS[kind] + (first.counted === false ? "-open" : "")),
      });
    });
    const lanes = { tickvals: kinds.map((_, lane) => lane), ticktext: kinds.map((kind) => plot.label(assetNames.kind(kind))), range: [kinds.length - 0.5, -0.5], zeroline: false };
    const shapes = span ? [{ type: "rect", layer: "below", yref: "paper", y0: 0, y1: 1, x0: x(span[0]), x1: x(span[1]), fillcolor: "rgba(11, 98, 164, 0.07)", line: { width: 0 } }] : [];
    return plot.figure(traces, axis, plot.axis("", lanes), { shapes, hovermode: "closest" });
  }

  function card(records, headline, scale) {
    const drawn = records.filter((record) => Object.hasOwn(SYMBOLS, record.kind));
    const crowded = [...Map.groupBy(drawn, (record) => record.kind).values()].some((lane) => lane.length > MOST_MARKS);
    const caption = [
      scale.span && lang.text("The shaded span is when it was watched."),
      drawn.some((record) => record.counted === false) && lang.text("Hollow marks lie outside it, and are not counted."),
      crowded && lang.text("Close records share a mark, which grows with their number."),
    ];
    return plot.card({
      name: "timeline", subject: lang.text("Timeline"), headline,
      figure: drawn.length ? figure(drawn, scale) : null, caption: caption.filter(Boolean).join(" "),
    });
  }

  function finding(records, { at, when }) {
    const failures = records.filter((record) => record.kind === "failure" && record.counted !== false);
    if (!failures.length) return lang.text("It had no failure while it was watched.");
    const last = when(failures.reduce((a, b) => (at(b) > at(a) ? b : a)));
    return lang.plural("{count} failure while watched. The latest: {last}", "{count} failures while watched. The latest: {last}", failures.length, { last });
  }

  function byAge(histories) {
    const { unit } = histories[0];
    const ages = histories.map((row) => row.age).sort((a, b) => a - b);
    const title = unit ? lang.text("Use, {unit}", { unit: lang.unit(unit) }) : lang.text("Age, as in the export");
    return {
      at: (row) => row.age, x: (age) => age, axis: plot.axis(title, { zeroline: false }),
      when: (row) => lang.text("at age {age}", { age: assetNames.amount(row.age, row.unit) }),
      span: [histories.some((row) => row.kind === "start") ? ages[0] : 0, ages.at(-1)],
    };
  }

  return ({ watch: [watch] }, { events = [], histories = [] }) => {
    if (!watch) {
      // Ages in different units have no common axis.
      if (new Set(histories.map((row) => row.unit)).size !== 1) return null;
      const scale = byAge(histories);
      return card(histories, finding(histories, scale), scale);
    }
    const scale = {
      at: (row) => row.started_at, x: lang.wallClock, when: (row) => lang.day(row.started_at),
      axis: plot.axis("", { type: "date" }), span: [watch.watched_from, watch.watched_to],
    };
    return card(events, finding(events, scale), scale);
  };
})();
