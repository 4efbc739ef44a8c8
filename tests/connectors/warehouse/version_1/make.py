"""Make the stored warehouse of format version 1, from two nights of a synthetic rolling export.

    python -m tests.connectors.warehouse.version_1.make

Once version 1 is released the file stays as it is: it stands for the warehouses that users have.
"""

import lzma
import sqlite3
import sys
from contextlib import closing
from datetime import date, timedelta
from pathlib import Path
from tempfile import TemporaryDirectory

from connectors.warehouse.schema import program_version
from pipelines.commands.actions import decide
from tests.support import run_plant

FIXTURE = Path(__file__).with_name("fieldrel.duckdb.xz")
SETTINGS = """
history_days = 36500
history_detail_days = 36500

[[source]]
name = "synthetic"
url = "sqlite:///cmms.db"
query = "SELECT * FROM work"
watermark = "started_at"

[[requirement]]
mtbf = 5000
"""


def night(folder, days):
    """The database holds a failure for each of these days, and no others."""
    (folder / "plant").mkdir(exist_ok=True)
    rows = [(f"P{n % 3}", "pump", "seal", str(date(2024, 1, 1) + timedelta(days=n))) for n in days]
    with closing(sqlite3.connect(folder / "plant/cmms.db")) as database, database:
        database.execute("DROP TABLE IF EXISTS work")
        database.execute("CREATE TABLE work (asset_id, asset_type, component, started_at)")
        database.executemany("INSERT INTO work VALUES (?, ?, ?, ?)", rows)
    return run_plant(folder, {}, SETTINGS)


def make(folder):
    first = night(folder, range(0, 300, 5))
    decide(first.result.actions[0].recommendation_id, "accepted", "A synthetic decision.", first.out)
    FIXTURE.write_bytes(lzma.compress(night(folder, range(100, 400, 5)).result.database.read_bytes()))


if __name__ == "__main__":
    if program_version() != 1:
        sys.exit("Only a program of format version 1 can make this warehouse.")
    with TemporaryDirectory() as scratch:
        make(Path(scratch))
