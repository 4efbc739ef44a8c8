"""Ready lifetimes and histories become series, alone or beside a log."""

import pytest
from scipy.stats import chi2

from connectors.errors import InputError
from tests.support import run_plant

LOG = "asset_id,asset_type,component,started_at\n" + "".join(
    f"P1,pump,seal,2025-0{month}-01\n" for month in range(1, 7)
)
HISTORIES = """asset_id,asset_type,age,kind,unit
A,{type},10,failure,h
A,{type},100,end,h
B,{type},20,start,h
B,{type},30,failure,h
B,{type},50,failure,h
"""


def test_lifetimes_alone_give_type_and_component_series(tmp_path):
    lifetimes = "asset_type,component,time,failed,count,unit\n"
    lifetimes += "pump,seal,2,1,3,d\npump,seal,52,0,1,h\nfan,,500,0,4,km\n"
    results = run_plant(
        tmp_path, {"lifetimes.csv": lifetimes}, '[[source]]\npath = "*.csv"', until="estimate"
    )
    seal, fan = results.rows("FROM indicators ORDER BY level")
    assert (seal["level"], seal["unit"], seal["failures"], seal["exposure"]) == ("component", "h", 3, 196)
    assert (fan["level"], fan["unit"], fan["mtbf"]) == ("type", "km", None)
    assert fan["mtbf_lo"] == pytest.approx(2 * 2000 / chi2.ppf(0.975, 2))
    assert results.one("SELECT age, survival FROM survival_curves") == {
        "age": 48,
        "survival": pytest.approx(0.25),
    }


def test_histories_alone_give_three_levels(tmp_path):
    results = run_plant(
        tmp_path,
        {"histories.csv": HISTORIES.format(type="fan")},
        '[[source]]\npath = "*.csv"',
        until="estimate",
    )
    assert results.frame(
        "SELECT level, asset_id, failures, exposure FROM indicators ORDER BY ALL"
    ).rows() == [
        ("asset", "A", 1, 100),
        ("asset", "B", 2, 30),
        ("fleet", None, 3, 130),
        ("type", None, 3, 130),
    ]
    assert results.frame("SELECT mcf FROM mcf WHERE level = 'type' ORDER BY age")["mcf"].to_list() == [
        1,
        1.5,
        2,
    ]
    assert "B." in results.one("FROM data_notes WHERE code = 'history_without_end'")["message"]


def test_no_series_comes_twice_beside_a_log(tmp_path):
    files = {
        "events.csv": LOG,
        "histories.csv": HISTORIES.format(type="pump"),
        "lifetimes.csv": "asset_type,component,time,failed,unit\npump,seal,7,1,h\n",
    }
    results = run_plant(tmp_path, files, '[[source]]\npath = "*.csv"', until="estimate")
    assert results.frame("SELECT failures FROM indicators")["failures"].to_list() == [6] * 4
    assert results.one("SELECT age FROM survival_curves WHERE level = 'component'") == {"age": 7}
    assert results.one("FROM data_notes WHERE code = 'histories_shadowed'")["severity"] == "warning"


def test_units_that_cannot_be_joined_are_refused(tmp_path):
    with pytest.raises(InputError, match=r"row 3.*h, km"):
        run_plant(
            tmp_path,
            {"lifetimes.csv": "time,failed,unit\n5,1,h\n7,1,km\n"},
            '[[source]]\npath = "*.csv"',
            until="estimate",
        )
