"""The public logs, run with the very settings that the manual prints. See also test_public_logs.py."""

import csv
import json
import re
from pathlib import Path

import pytest

from tests.support import run_plant

pytestmark = pytest.mark.slow
MANUAL = Path(__file__).parents[2] / "docs/your-data.md"


@pytest.fixture
def run_log(shared_data, tmp_path):
    def run(folder, named=None):
        files = {path.name: path.read_bytes() for path in (shared_data / "logs" / folder).glob("*.*")}
        blocks = re.findall(r"```toml\n(.*?)```", MANUAL.read_text(encoding="utf-8"), re.DOTALL)
        settings = (
            next(block for block in blocks if named in block) if named else '[[source]]\npath = "*.csv"'
        )
        assert len(settings.splitlines()) <= 20
        return run_plant(tmp_path, files, settings)

    return run


def count(results, rows):
    return results.one(f"SELECT count(*) AS n FROM {rows}")["n"]


def test_chillers(run_log):
    results = run_log("chillers")
    assert (results.result.rows_read, results.result.rows_rejected) == (4249, 0)
    assert count(results, "events WHERE kind = 'failure'") == 720
    assert results.result.fleet.assets == 11
    assert any("94%" in warning and "default" in warning for warning in results.result.warnings)


def test_elevators(run_log):
    results = run_log("elevators", "elevators_outage")
    assert count(results, "events") == 4359
    assert count(results, "events WHERE restored_at IS NULL") == 8
    assert count(results, "(SELECT asset_id FROM events EXCEPT SELECT asset_id FROM assets)") == 10


def test_azure_failures_that_recur_as_replacements_are_one_renewal(run_log, shared_data):
    def rows(name):
        with (shared_data / f"logs/azure-synthetic/PdM_{name}.csv").open(encoding="utf-8") as file:
            return list(csv.reader(file))[1:]

    results, failures = run_log("azure-synthetic"), rows("failures")
    assert (results.result.fleet.assets, results.result.fleet.failures) == (100, len(failures))
    first = min(at for at, _, _ in failures)
    assert (
        results.one("SELECT DISTINCT watched_from FROM asset_windows")["watched_from"].strftime("%F %T")
        == first
    )
    renewals = {(at[:10], machine, part) for at, machine, part in [*failures, *rows("maint")] if at > first}
    ends = results.frame(
        "SELECT strftime(ended_at, '%Y-%m-%d'), asset_id, component FROM component_lives "
        "WHERE ended_by != 'window_end' AND ended_at > started_at"
    )
    assert sorted(ends.rows()) == sorted(renewals)
    assert count(results, "component_lives WHERE failed AND time > 0") == sum(
        at > first for at, *_ in failures
    )


def test_gpu_servers(run_log, shared_data):
    results = run_log("gpu-servers", "fault_trace.json")
    assert (results.result.fleet.assets, results.result.fleet.failures) == (400, 584)
    assert count(results, "(SELECT DISTINCT asset_id FROM events)") == 231
    # However the records are paired, the durations add up to all the ends less all the starts.
    records = json.loads((shared_data / "logs/gpu-servers/fault_trace.json").read_text(encoding="utf-8"))
    days = sum(r["event_time"] * (1 if r["event_type"] == "fault_end" else -1) for r in records)
    assert results.result.fleet.mttr_h == pytest.approx(24 * days / 584)
