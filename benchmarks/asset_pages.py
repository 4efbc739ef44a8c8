"""Time and memory to write the data of asset.html for 1,000,000 synthetic events on 10,000 assets."""

import multiprocessing
import resource
import tempfile
import time
from pathlib import Path

from connectors.warehouse.reader import open_reader
from connectors.warehouse.schema import migrate
from connectors.warehouse.writer import open_writer
from dashboards.data.assets import write_assets
from dashboards.results import Results

# The first asset has 50,000 of the records. The tables of results are left empty.
FILL = """
INSERT INTO events BY NAME
SELECT n + 1 AS event_no, 'WO-' || n AS event_id,
    printf('A-%05d', CASE WHEN n < 50000 THEN 0 ELSE 1 + (n - 50000) * 9999 // 950000 END) AS asset_id,
    'Component ' || hash(n) % 10 AS component, 'failure' AS kind, 'Breakdown' AS kind_text,
    TIMESTAMPTZ '2020-01-01' + to_minutes(n % 50000 * 50) AS started_at,
    hash(n) % 1000 / 60 AS duration_h, hash(n) % 100000 / 100 AS cost,
    'Found leaking and replaced, tag ' || hash(n) % 99999 AS description,
    'orders.csv' AS source, n + 2 AS source_row
FROM range(1000000) AS numbers(n) ORDER BY n;
INSERT INTO counted_events BY NAME
SELECT event_no, asset_id, 'all' AS asset_type, component, kind, started_at,
    0 AS age, 0 AS hours, false AS unfinished
FROM events;
"""


def fill(database: Path) -> None:
    with open_writer(database) as writer:
        migrate(writer.connection)
        writer.connection.execute(FILL)


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        database, folder = Path(scratch, "w.duckdb"), Path(scratch, "data")
        # In a process of its own, so that its memory is not counted.
        filling = multiprocessing.get_context("spawn").Process(target=fill, args=(database,))
        filling.start()
        filling.join()
        start, cpu = time.perf_counter(), time.process_time()
        with open_reader(database) as reader:
            write_assets(Results(reader), folder)
        print(f"{time.perf_counter() - start:.1f} s, {time.process_time() - cpu:.1f} s of processor time")
        sizes = [file.stat().st_size / 1e6 for file in folder.rglob("*.js")]
        print(f"{len(sizes)} files, {sum(sizes):.0f} MB in all, the largest {max(sizes):.1f} MB")
        print(f"Peak memory {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MB")


if __name__ == "__main__":
    main()
