"""The index that the search box loads when it is first used."""

import json
from pathlib import Path

from dashboards.results import Results


def write_search_index(results: Results, static: Path) -> None:
    (row,) = results.rows("search_index")
    # ASCII, so that it reads the same whatever encoding a web server claims for it.
    entries = json.dumps(json.loads(row["entries"]), separators=(",", ":"))
    (static / "search-index.js").write_text(f"window.searchIndex = {entries};\n", encoding="ascii")
