"""A plant whose types are as unlike as can be, and a comparison of two runs' tables."""

import json
import math
from datetime import date, timedelta

import numpy as np

from data_samples import plant_settings
from data_samples.simulator import AssetType, Component, Plant, Routine, fleet, simulate
from pipelines.stage_list import STAGES
from tests.support import run_plant

COMPUTING = [stage for stage in STAGES if stage.__name__ != "publish"]


def unlike_plant(mill=True):
    """The sample mill, or a few pumps; a late type with no costs or planned work; and ready data."""
    rng = np.random.default_rng(8)
    files = {path.name: path.read_bytes() for path in plant_settings("en").parent.glob("*.csv") if mill}
    if not mill:
        pumps = AssetType(
            "Feed pump",
            fleet("P-", 6, date(2021, 1, 1)),
            components=(Component("seal", shape=4, scale=4000),),
            routines=(Routine("check", 180, "inspection", defect_chance=0.3),),
        )
        events = simulate(Plant((pumps,), date(2021, 1, 1), date(2025, 12, 31)), seed=8).events
        columns = ("asset_id", "asset_type", "component", "kind", "started_at", "downtime_h", "cost")
        files["events.csv"] = events.select(columns).write_csv(datetime_format="%Y-%m-%d %H:%M")
        files["parts.csv"] = "component,planned_cost,failure_cost\nseal,100,900\nStem,10,90\n"
    days = np.sort(rng.choice(600, 60, replace=False))
    files["late.csv"] = "asset_id,asset_type,started_at\n" + "".join(
        f"W-{n % 3},Winch,{date(2023, 5, 1) + timedelta(int(day))}\n" for n, day in enumerate(days)
    )
    files["lifetimes.csv"] = "asset_type,component,time,failed\n" + "".join(
        f"{series},{time:.1f},1\n"
        for series in (",", "Lamp,", "Lamp,Starter", "Valve,Stem")
        for time in 900 * rng.weibull(3, 25)
    )
    files["histories.csv"] = "asset_id,asset_type,age,kind\n" + "".join(
        f"{kind}-{n},{kind},{age:.1f},{'end' if age == 1000 else 'failure'}\n"
        for kind in ("Bus", "Tram")
        for n in range(4)
        for age in (*np.sort(rng.uniform(1, 999, 8)), 1000)
    )
    files["readings.csv"] = "asset_id,parameter,age,value,upper_limit\n" + "".join(
        f"G-{n},wear,{100 * step},{step + rng.normal(0, 0.1):.2f},11\n"
        for n in range(3)
        for step in range(10)
    )
    return files


def plant_toml(settings=""):
    return f'{settings}\ntimezone = "Europe/London"\nas_of = 2025-12-31\n[[source]]\npath = "*.csv"\n'


def run_unlike(folder, settings="", mill=True, **options):
    return run_plant(folder, unlike_plant(mill), plant_toml(settings), **{"stages": COMPUTING} | options)


def assert_same_tables(found, expected, rel):
    """Numbers agree within `rel`, those inside JSON and lists too, and all else exactly."""
    assert found.keys() == expected.keys()
    for name in expected:
        if name == "store.exports":  # it names the plant's folder
            continue
        ours, theirs = (sorted(map(_cells, tables[name]), key=_order) for tables in (found, expected))
        assert len(ours) == len(theirs), name
        for row, other in zip(ours, theirs, strict=True):
            assert row.keys() == other.keys(), name
            differing = {key: (row[key], other[key]) for key in row if not _close(row[key], other[key], rel)}
            assert not differing, f"{name}: {differing} in {row}"


def _close(one, other, rel):
    if isinstance(one, float) and isinstance(other, float):
        return repr(one) == repr(other) or math.isclose(one, other, rel_tol=rel, abs_tol=rel)
    return one == other


def _cells(value, name=""):
    if isinstance(value, str) and value.startswith('{"'):
        value = json.loads(value)
    if not isinstance(value, dict | list):
        return {name: value if isinstance(value, float) else repr(value)}
    parts = value.items() if isinstance(value, dict) else enumerate(value)
    return {cell: one for key, part in parts for cell, one in _cells(part, f"{name}/{key}").items()}


def _order(cells):
    numbers = [float(f"{cell:.4g}") for cell in cells.values() if isinstance(cell, float)]
    return [cell for cell in cells.values() if isinstance(cell, str)], numbers
