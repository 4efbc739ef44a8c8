"""The size of the warehouse over years of nights, with synthetic history rows of incompressible figures.

    python -m benchmarks.warehouse_growth [ASSETS] [NIGHTS] [NIGHTS_A_STEP]

Each step adds that many nights' history, then trims and seals the file as a run does.
"""

import sys
from datetime import UTC, datetime, timedelta
from pathlib import Path
from tempfile import TemporaryDirectory

from connectors.warehouse.schema import migrate
from connectors.warehouse.writer import open_writer
from pipelines.output.history import trim_history
from pipelines.output.working_copy import seal
from pipelines.run import Run
from pipelines.settings import Settings

START = datetime(2025, 1, 1, tzinfo=UTC)
NIGHTS = """
CREATE TEMP TABLE nights AS SELECT n::VARCHAR AS run_id, TIMESTAMPTZ '2025-01-01' + to_days(n::INT) AS moment
FROM range({first}, {last}) AS numbers (n);
INSERT INTO runs SELECT run_id, moment, moment, 'ok', 0, 0, 0, 0, 'UTC', 'en', true, '0' FROM nights;
CREATE TEMP TABLE series AS
SELECT run_id, moment, if(a < 101, 'type', 'asset') AS level,
    'T' || a % 100 AS asset_type, 'A' || a AS asset_id
FROM nights, range({assets} + 101) AS assets (a) ORDER BY moment, a;
INSERT INTO indicators_history
SELECT run_id, level, asset_type, NULL, asset_id, 'h', 100 * random(), {ten} FROM series;
INSERT INTO forecasts_history
SELECT run_id, moment, level, asset_type, NULL, asset_id, unnest([30, 90, 365]), 'flat', random(),
    random(), 9 * random(), random(), 20 * random(), random(), random(), random(), random()
FROM series
"""


def main(assets: int = 10_000, nights: int = 1095, step: int = 7) -> None:
    with TemporaryDirectory() as folder:
        database = Path(folder) / "fieldrel.duckdb"
        for first in range(0, nights, step):
            last = first + step
            run = Run("next", START + timedelta(days=last), Settings(), database, Path(folder))
            with open_writer(database) as writer:
                migrate(writer.connection)
                ten = ", ".join(["random()"] * 10)
                writer.connection.execute(NIGHTS.format(first=first, last=last, assets=assets, ten=ten))
                trim_history(writer, run)
            seal(run)
            print(f"night {last}: {database.stat().st_size / 1e6:.0f} MB", flush=True)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
