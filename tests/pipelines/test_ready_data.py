import re
from pathlib import Path

import pytest

from connectors.errors import InputError
from pipelines.runner import run_pipeline
from pipelines.stages.ingest import ingest
from tests.support import Results, run_plant

ALL = '[[source]]\npath = "*.csv"'


def load(folder, files):
    return run_plant(folder, files, ALL, stages=[ingest])


def codes(results):
    return set(results.frame("SELECT code FROM data_notes WHERE severity = 'warning'")["code"])


@pytest.mark.parametrize(
    ("name", "query", "expected"),
    [
        ("lives/aarset", "count(*), sum(failed), min(unit) FROM lifetimes", (50, 50, None)),
        ("lives/ball-bearings", "count(*), min(time), min(unit) FROM lifetimes", (23, 17.88, "megacycles")),
        ("lives/bearing-cage", "sum(count), sum(count * failed), min(unit) FROM lifetimes", (1703, 6, "h")),
        ("lives/nist-weibull", "count(*), sum(failed) FROM lifetimes", (20, 10)),
        (
            "lives/shock-absorbers",
            "sum(failed), count(failure_mode), min(unit) FROM lifetimes",
            (11, 11, "mi"),
        ),
        ("lives/transformers", "count(*), sum(failed), max(entry) > 0 FROM lifetimes", (1650, 318, True)),
        (
            "repairs/halfbeak",
            "countif(kind = 'failure'), max(age), min(asset_id) FROM histories",
            (71, 25.5181, "101"),
        ),
        ("repairs/mil-hdbk-189", "countif(kind = 'failure'), max(age) FROM histories", (27, 300)),
        ("repairs/nist-power-law", "countif(kind = 'failure'), max(age) FROM histories", (10, 1500)),
        (
            "repairs/valve-seats",
            "countif(kind = 'failure'), count(DISTINCT asset_id) FROM histories",
            (48, 41),
        ),
        (
            "drift/lasers",
            "count(*), max(age), min(parameter), min(asset_id) FROM measurements",
            (255, 4000, "increase", "101"),
        ),
    ],
)
@pytest.mark.slow
def test_classic_sets_load_with_no_settings(tmp_path, shared_data, name, query, expected):
    results = load(tmp_path, {"export.csv": (shared_data / f"{name}.csv").read_bytes()})
    assert results.frame(f"SELECT {query}").row(0) == expected
    assert results.one("SELECT rows_merged + rows_rejected AS lost FROM runs")["lost"] == 0


@pytest.mark.parametrize(("language", "limit"), [("en", "upper_limit"), ("uk", "lower_limit")])
@pytest.mark.slow
def test_the_demo_loads_its_measurements(tmp_path, language, limit):
    run_pipeline(
        Path(__file__).parents[2] / "data_samples" / language / "fieldrel.toml", tmp_path, stages=[ingest]
    )
    query = (
        f"SELECT count(*), count({limit}), count(measured_at) FROM measurements JOIN assets USING (asset_id)"
    )
    read = Results(tmp_path).one("SELECT rows_read FROM sources WHERE input_table = 'measurements'")[
        "rows_read"
    ]
    assert Results(tmp_path).frame(query).row(0) == (read,) * 3


def test_equal_lives_in_two_files_are_kept_unless_one_file_repeats_the_other(tmp_path):
    first, second = "time,failed\n90,1\n500,0\n500,0\n", "time,failed\n70,1\n500,0\n"
    results = load(tmp_path, {"a.csv": first, "b.csv": second, "copy.csv": first + "\n"})
    assert results.frame("SELECT time FROM lifetimes ORDER BY 1")["time"].to_list() == [70, 90, 500, 500, 500]
    assert codes(results) == {"lifetimes_pooled", "lifetimes_repeated"}


def test_a_new_version_replaces_lives_unless_it_is_much_shorter(tmp_path):
    load(tmp_path, {"a.csv": "time,failed\n90,1\n500,0\n500,0\n"})
    aged = load(tmp_path, {"a.csv": "time,failed\n90,1\n550,1\n600,0\n"})
    assert aged.one("SELECT sum(time) AS total FROM lifetimes")["total"] == 1240
    cut = load(tmp_path, {"a.csv": "time,failed\n90,1\n"})
    assert cut.one("SELECT sum(time) AS total FROM lifetimes")["total"] == 1240
    assert "held_back" in codes(cut)


def test_a_later_history_moves_the_end_and_keeps_repeats(tmp_path):
    head = "asset_id,age,kind\nP-1,5,failure\nP-1,5,failure\n"
    results = load(tmp_path, {"a.csv": head + "P-1,8,end\n", "b.csv": head + "p-1,9,failure\nP-1,12,end\n"})
    rows = results.frame("SELECT asset_id, age, kind FROM histories ORDER BY age").rows()
    assert rows == [("P-1", 5, "failure"), ("P-1", 5, "failure"), ("P-1", 9, "failure"), ("P-1", 12, "end")]


def test_rolling_measurements_keep_their_past(tmp_path):
    head = "asset_id,parameter,measured_at,value\n"
    load(tmp_path, {"a.csv": head + "A,wear,2024-01-13,1\nA,wear,2024-02-13,9\n"})
    results = load(tmp_path, {"a.csv": head + "A,wear,2024-02-13,2\nA,wear,2024-03-13,3\n"})
    assert results.frame("SELECT value FROM measurements ORDER BY measured_at")["value"].to_list() == [
        1,
        2,
        3,
    ]


def test_lives_that_are_all_rejected_stop_the_run(tmp_path):
    with pytest.raises(InputError, match="is negative"):
        load(tmp_path, {"a.csv": "time,failed\n-1,1\n-2,0\n"})


def cells_of(folder, section):
    page = next(folder.rglob("dashboard/index.html")).read_text(encoding="utf-8")
    body = page.split(f'id="{section}"')[1].split("<tbody>")[1].split("</tbody>")[0]
    return re.sub("<[^>]+>", " ", body).split()


def test_lives_alone_reach_the_page_and_a_second_load_doubles_nothing(tmp_path):
    files = {"a.csv": "hours,status,count\n0,F,1\n900,F,2\n500,S,3\n500,S,3\n"}
    load(tmp_path, files)
    results = run_plant(tmp_path, files, ALL)
    assert results.frame("SELECT failures, exposure FROM indicators").rows() == [(3, 4800)]
    assert cells_of(tmp_path, "lifetimes") == ["9", "3", "6", "900", "h"]


def test_lasers_alone_reach_the_page_with_the_limit_from_the_settings(tmp_path, shared_data):
    files = {"a.csv": (shared_data / "drift/lasers.csv").read_bytes()}
    results = run_plant(tmp_path, files, ALL + "\n[source.limits]\nincrease = { upper_limit = 10 }")
    beyond = results.frame("SELECT DISTINCT asset_id FROM measurements WHERE value > upper_limit ORDER BY 1")
    assert beyond["asset_id"].to_list() == ["101", "106", "110"]
    assert cells_of(tmp_path, "measurements") == ["increase", "15", "255", "3"]


def test_counts_of_faults_per_period_are_refused(tmp_path, shared_data):
    with pytest.raises(InputError, match="per period"):
        load(tmp_path, {"a.csv": (shared_data / "repairs/tohma.csv").read_bytes()})


def test_the_observed_curve_falls_where_the_intervals_overlap(tmp_path):
    results = run_plant(tmp_path, {"a.csv": "time,failed,time_upper\n0,1,4\n4,1,8\n7,1,\n9,0,\n"}, ALL)
    curve = results.frame("SELECT age, survival FROM survival_curves ORDER BY age")
    assert curve["age"].to_list() == [4, 7]
    assert curve["survival"].to_list() == pytest.approx([0.75, 0.25])
    assert "interval_lives" in codes(results)


def test_histories_in_units_that_cannot_be_joined_are_listed_by_type(tmp_path):
    rows = "A,5,failure,km,car\nA,9,end,km,car\nB,4,failure,h,pump\nB,8,end,h,pump\n"
    run_plant(tmp_path, {"a.csv": "asset_id,age,kind,unit,asset_type\n" + rows}, ALL)
    assert cells_of(tmp_path, "types")[:5] == ["car", "1", "1", "9", "km"]
