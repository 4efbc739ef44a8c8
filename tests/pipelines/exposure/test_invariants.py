import random
import tempfile
from datetime import datetime, timedelta

import polars as pl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from connectors.tables import KINDS
from tests.support import run_plant

START = datetime(2025, 1, 1)
DAYS = 70
RECORDS = st.lists(
    st.tuples(
        st.sampled_from("ABC"),
        st.sampled_from(["", "seal", "motor"]),
        st.sampled_from(["failure"] * 4 + list(KINDS)),
        st.integers(-50, DAYS * 24 + 50),
        st.integers(1, 400),
        st.integers(1, 900),
    ),
    min_size=1,
    max_size=25,
).map(lambda rows: [("A", "seal", "failure", 5, 2, 10), *rows])
ASSETS = (
    "asset_id,asset_type,observed_from\n"
    + "A,pump,2025-01-01\nB,pump,2025-01-01\nC,fan,2025-01-01\nD,fan,2025-01-01\n"
)
SETTINGS = f"as_of = {(START + timedelta(DAYS)).date()}"


def run(folder, records):
    lines = [f"{a},{c},{k},{START + timedelta(hours=at)},{h},{cost}\n" for a, c, k, at, h, cost in records]
    events = "asset_id,component,kind,started_at,downtime_h,cost\n" + "".join(lines)
    return run_plant(folder, {"events.csv": events, "assets.csv": ASSETS}, SETTINGS, until="estimate")


def hours_down(records, asset, kinds):
    spells = (
        range(at, at + hours) for own, _, kind, at, hours, _ in records if own == asset and kind in kinds
    )
    return {hour for spell in spells for hour in spell if 0 <= hour < DAYS * 24}


@pytest.mark.slow
@settings(max_examples=8)
@given(RECORDS)
def test_time_failures_and_cost_add_up(records):
    with tempfile.TemporaryDirectory() as folder:
        results = run(folder, records)
        indicators, flow = results.frame("FROM indicators"), results.frame("FROM failure_flow")

    for row in indicators.filter(level="asset").to_dicts():
        repair = hours_down(records, row["asset_id"], ["failure"])
        planned = hours_down(records, row["asset_id"], set(KINDS) - {"other"}) - repair
        other = hours_down(records, row["asset_id"], ["other"]) - repair - planned
        down = [row[f"{cause}_downtime_h"] for cause in ("repair", "planned", "other")]
        assert down == [len(repair), len(planned), len(other)]
        assert row["uptime_h"] + sum(down) == row["watched_h"] == DAYS * 24

    inside = [(kind, cost) for _, _, kind, at, _, cost in records if 0 <= at <= DAYS * 24]
    failures = sum(kind == "failure" for kind, _ in inside)
    totals = indicators.group_by("level").agg(pl.sum("failures", "cost")).drop("level")
    assert totals.rows() == [(failures, sum(cost for _, cost in inside))] * 4
    by_axis = flow.group_by("level", "axis").agg(pl.sum("failures", "exposure"))
    assert by_axis["failures"].to_list() == [failures] * 8
    exposure = indicators.filter(level="fleet")["exposure"].item()
    assert by_axis.filter(pl.col("level") != "component")["exposure"].to_list() == pytest.approx(
        [exposure] * 6
    )


@pytest.mark.slow
@settings(max_examples=4)
@given(RECORDS)
def test_neither_a_second_run_nor_row_order_changes_anything(records):
    def figures(results):
        names = (
            "indicators",
            "failure_flow",
            "mcf",
            "component_lives",
            "maintenance_indicators",
            "survival_curves",
        )
        return [results.rows(f"FROM {name} ORDER BY ALL") for name in names]

    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryDirectory() as elsewhere:
        first = run(folder, records).tables()
        again = run(folder, records)
        assert again.tables() == first
        assert len(again.rows("FROM runs")) == 2
        assert figures(run(elsewhere, random.Random(0).sample(records, len(records)))) == figures(again)
