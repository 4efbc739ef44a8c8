"""Running the product from a test."""

import os
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import pytest

from connectors.warehouse.reader import open_reader


def missing(reason):
    """Skip for want of something outside the project; in CI that is a failure."""
    if os.environ.get("CI"):
        pytest.fail(reason)
    pytest.skip(reason)


@dataclass(frozen=True)
class Results:
    """A published folder of results. Times come back in UTC."""

    out: Path
    result: object = None

    def frame(self, sql):
        with open_reader(self.out / "fieldrel.duckdb") as reader:
            return reader.frame(sql)

    def rows(self, sql):
        return self.frame(sql).to_dicts()

    def one(self, sql):
        """The only row, as a dict."""
        (row,) = self.rows(sql)
        return row

    def tables(self):
        """Every table but the history of runs, sorted, to compare with another run's."""
        names = self.frame("SELECT schema_name || '.' || table_name FROM duckdb_tables()").to_series()
        return {
            name: self.rows(f"SELECT COLUMNS(lambda c: c NOT LIKE '%run_id') FROM {name} ORDER BY ALL")
            for name in names
            if not name.endswith((".runs", "_history"))
        }


def run_plant(folder, files, settings="", *, until=None, **options):
    """Write the files (text or bytes) and a fieldrel.toml in folder/plant, and run it into folder/out.

    `until` names the last stage that a test needs. The options are those of `run_pipeline`.
    """
    from pipelines.runner import run_pipeline
    from pipelines.stage_list import STAGES

    if until:
        options["stages"] = STAGES[: [stage.__name__ for stage in STAGES].index(until) + 1]
    plant = Path(folder) / "plant"
    for name, content in {**files, "fieldrel.toml": settings}.items():
        (plant / name).parent.mkdir(parents=True, exist_ok=True)
        (plant / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    out = Path(options.pop("out", Path(folder) / "out"))
    return Results(out, run_pipeline(plant / "fieldrel.toml", out, **options))


def fieldrel(*arguments, cwd, stdin="", env=None):
    """Run the real command in a process of its own."""
    return subprocess.run(
        [sys.executable, "-m", "pipelines", *map(str, arguments)],
        cwd=cwd,
        input=stdin,
        capture_output=True,
        encoding="utf-8",
        env=os.environ | (env or {}),
        check=False,
    )
