// Names a record in a link by what it says: event_no, and even its row, can be another record's after the next run.
const record = (() => {
  // FNV-1a. Cost and duration are left out, since they are often filled in later.
  function code(row) {
    const said = JSON.stringify([row.started_at, row.kind, row.event_id, row.part ?? row.component, row.description]);
    let hash = 0xcbf29ce484222325n;
    for (const letter of said) hash = BigInt.asUintN(64, (hash ^ BigInt(letter.codePointAt(0))) * 0x100000001b3n);
    return `${row.started_at.toString(36)}.${hash.toString(36)}`;
  }

  // Records that say the same are told apart by their row, or not at all.
  function find(rows, wanted, sourceRow) {
    const alike = rows.filter((row) => wanted.startsWith(`${row.started_at.toString(36)}.`) && code(row) === wanted);
    return alike.length === 1 ? alike[0] : alike.find((row) => String(row.source_row) === sourceRow);
  }

  // A bare date is stored as its midnight.
  const when = (moment) => lang.moment(moment).replace(", 00:00", "");
  const link = (row) => dom.link(when(row.started_at), "asset.html", { id: row.asset_id, record: code(row), row: row.source_row });
  return { find, when, link };
})();
