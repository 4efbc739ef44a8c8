// All of an asset's records, newest first, each with the file and row that it came from.
const assetRecords = (() => {
  // Gives {events, histories, measurements}, each only where the asset has any.
  async function load(asset, shelves) {
    const tables = shelves.map(async ({ records, first, last }) => {
      const files = Array.from({ length: last - first + 1 }, (_, step) => data.rows(`${records}/${first + step}`));
      return [records, (await Promise.all(files)).flat().filter((row) => row.asset_id === asset.asset_id)];
    });
    return Object.fromEntries(await Promise.all(tables));
  }

  const exact = (value) => assetNames.digits(value, ",.12g");
  const kind = { key: "kind", heading: lang.text("Kind of record"), show: assetNames.kind };
  const kinds = { key: "kind", all: lang.text("All kinds"), show: assetNames.kind };
  const source = { key: "source", heading: lang.text("Source"), show: lang.source };
  // With no thousands mark, as a spreadsheet numbers its rows.
  const sourceRow = { key: "source_row", heading: lang.text("Row"), numeric: true, show: String };
  const dash = (rows, column) => (rows.some((row) => row[column.key] != null) ? { ...column, absent: () => "–" } : column);

  function events(rows, wanted) {
    const title = lang.plural("{count} record", "{count} records", rows.length);
    const marked = (row) => row === wanted;
    const outside = rows.filter((row) => !row.counted).length;
    // The marked record repeats its source in the first cell, which a phone keeps in view.
    const remarks = (row) => [
      marked(row) && el("b", { class: "origin" }, assetNames.source(row)),
      !row.counted && el("b", { class: "warning uncounted" }, lang.text("Outside the watched span: not counted")),
    ].filter(Boolean);
    const columns = [
      { key: "started_at", heading: lang.text("Began"),
        show: (moment, row) => record.link(row),
        detail: (row) => remarks(row).length > 0 && remarks(row) },
      { ...kind, detail: (row) => [row.kind_text?.toLowerCase() !== assetNames.kind(row.kind).toLowerCase() && row.kind_text, row.event_id].filter(Boolean).join(" · ") },
      dash(rows, { key: "component", heading: lang.text("Component") }),
      dash(rows, { key: "failure_mode", heading: lang.text("Failure mode") }),
      dash(rows, { key: "description", heading: lang.text("Description") }),
      { key: "duration_h", heading: lang.text("Duration"), numeric: true, unit: () => lang.unit("h") },
      { key: "cost", heading: lang.text("Cost"), numeric: true, show: (cost) => assetNames.digits(cost, ",.2f") },
      source, sourceRow,
    ];
    const words = (row) => [row.event_id, row.kind_text, row.component, row.failure_mode, row.description, row.source, row.source_row];
    const counted = { key: "counted", all: lang.text("Counted or not"), show: (is) => (is ? lang.text("Counted") : lang.text("Not counted")) };
    return dom.card("events", title,
      outside > 0 && dom.quiet(lang.text("Records that begin outside the watched span, and are counted in no indicator: {count}. Only their downtime inside the span, if any, counts.", { count: lang.whole(outside) })),
      pagedTable("events", title, rows.sort((a, b) => b.event_no - a.event_no), columns, { words, marked, choices: [kinds, counted] }));
  }

  function histories(rows, used) {
    const title = lang.text("History by age");
    const age = { key: "age", heading: lang.text("Its age"), numeric: true, show: exact, unit: (row) => row.unit && lang.unit(row.unit) };
    const unused = !used && dom.quiet(lang.text("These rows are not counted, since the log covers its type."));
    return dom.card("histories", title, unused, pagedTable("histories", title, rows.sort((a, b) => b.age - a.age),
      [age, kind, source, sourceRow], { words: (row) => [row.age, row.source, row.source_row], choices: [kinds] }));
  }

  function measurements(rows) {
    const title = lang.text("Readings");
    rows.sort((a, b) => b.measured_at - a.measured_at || b.age - a.age);
    return dom.card("measurements", title, pagedTable("measurements", title, rows, [
      { key: "parameter", heading: lang.text("Parameter") },
      { key: "measured_at", heading: lang.text("Measured"), show: record.when },
      { key: "age", heading: lang.text("Its age"), numeric: true },
      { key: "value", heading: lang.text("Value"), numeric: true, show: exact },
      source, sourceRow,
    ], { words: (row) => [row.parameter, row.source, row.source_row], choices: [{ key: "parameter", all: lang.text("All parameters") }] }));
  }

  function show(parts, records, parameters) {
    const code = parameters.get("record");
    const wanted = code != null && record.find(records.events ?? [], code, parameters.get("row"));
    const lost = code != null && !wanted;
    return el("div", { id: "records" },
      lost && el("p", { class: "banner warning", id: "no-record" }, lang.text("The record that this link names has been changed or removed since the link was made.")),
      records.events && events(records.events, wanted),
      records.histories && histories(records.histories, parts.indicators.length > parts.watch.length),
      records.measurements && measurements(records.measurements),
      !Object.keys(records).length && el("p", { class: "card" }, lang.text("The log has no record of this asset.")));
  }

  return { load, show };
})();
