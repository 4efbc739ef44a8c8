"""Life laws from files to the warehouse, against published and independently computed answers."""

from datetime import datetime, timedelta

import numpy as np
import polars as pl
import pytest

from estimators.life.laws import law_from_json
from estimators.life.lives import Lives
from tests.estimators.life_reference import b10_deviance
from tests.support import Results, fieldrel, run_plant

# time, failed, count, entry, time_upper
HARD = {
    "suspended": [*[(t, 1, 1, 0, 0) for t in range(1, 6)], (6, 0, 100, 0, 0)],
    "last": [(13760, 1, 1, 0, 0), *[(t, 0, 1, 0, 0) for t in (13467, 12011, 7798, 7928)]],
    "none": [(100, 0, 3, 0, 0), (250, 0, 1, 50, 0)],
    "intervals": [(t, 1, 1, 0, 10 * t) for t in (1, 10, 100)],
    "late": [(t, 1, 1, e, 0) for t, e in zip((2, 3, 3, 4, 5, 6), (0, 0, 1, 1, 2, 2), strict=True)],
    "unused": [(0, 0, 2, 0, 0)],
    "zero": [(t, 1, 1, 0, 0) for t in (0, 2, 5, 9)],
    "early": [(0, 1, 1, 0, 2), *[(t, 1, 1, 0, 0) for t in (2, 5, 9)]],
}
FACTORS = (1, 1e6, 1e-6)


def shown(text):
    return pytest.approx(float(text), abs=0.5001 * 10 ** -len(text.partition(".")[2]))


@pytest.fixture(scope="module")
def hard(tmp_path_factory):
    folder = tmp_path_factory.mktemp("hard")
    lines = [
        f"{name}{position},{time * by:.6f},{failed},{count},{entry * by:.6f},"
        + (f"{upper * by:.6f}" if upper else "")
        for position, by in enumerate(FACTORS)
        for name, rows in HARD.items()
        for time, failed, count, entry, upper in rows
    ]
    (folder / "lifetimes.csv").write_text(
        "\n".join(["asset_type,time,failed,count,entry,time_upper", *lines])
    )
    done = fieldrel("run", "lifetimes.csv", "--out", "out", cwd=folder)
    assert done.returncode == 0, done.stderr
    results = Results(folder / "out")
    return {(row["asset_type"], row["distribution"]): row for row in results.rows("FROM life_fits")}


@pytest.mark.parametrize(
    ("name", "shape", "scale", "log_likelihood"),
    [
        ("suspended", "1.215545", "71.8322", "-28.97034"),
        ("intervals", "0.653056", "73.3931", "-3.71522"),
        ("late", "2.898274", "4.186381", "-9.93975"),
    ],
)
def test_hard_cases_in_any_unit(hard, name, shape, scale, log_likelihood):
    assert hard[f"{name}0", "weibull"]["log_likelihood"] == shown(log_likelihood)
    for position, by in enumerate(FACTORS):
        row = hard[f"{name}{position}", "weibull"]
        assert (row["shape"], row["scale"] / by) == (shown(shape), shown(scale))
        assert row["shape_lo"] < row["shape"] < row["shape_hi"]
        assert row["b10_lo"] < row["b10"] < row["b10_hi"]


def test_series_without_estimates_have_a_status_and_no_numbers(hard):
    for name, status in {
        "last0": "no_finite_estimate",
        "none0": "too_few_failures",
        "unused0": "too_few_failures",
    }.items():
        row = hard[name, "weibull"]
        assert (row["status"], row["selected"]) == (status, False)
        assert {row[c] for c in ("shape", "scale", "parameters", "covariance", "b10", "log_likelihood")} == {
            None
        }
    assert hard["none0", "exponential"]["mean_life"] is None
    assert hard["none0", "exponential"]["mean_life_at_least"] == pytest.approx(500 / -np.log(0.025))


def test_a_failure_at_zero_came_before_the_least_age(hard):
    assert hard["zero0", "weibull"]["shape"] == pytest.approx(hard["early0", "weibull"]["shape"])
    assert hard["zero0", "weibull"]["failures"] == 4


def test_laws_are_rebuilt_from_their_rows(hard):
    for distribution in ("exponential", "weibull", "normal", "lognormal", "gamma", "dm", "dn"):
        row = hard["late0", distribution]
        law = law_from_json(distribution, row["parameters"])
        assert law.survival(row["b10"]) == pytest.approx(0.9)
        assert np.shape(row["covariance"]) == (len(law.parameters()),) * 2


@pytest.mark.parametrize(
    ("name", "answers"),
    [
        ("ball-bearings", {"shape": "2.10185", "scale": "81.8746"}),
        ("shock-absorbers", {"shape": "3.16047", "scale": "27718.7"}),
        ("bearing-cage", {"shape": "2.035319", "scale": "11792.18", "b10": "3903", "b10_hi": "22144"}),
        ("nist-weibull", {"shape": "1.7208", "scale": "606.528", "log_likelihood": "-75.135"}),
        ("transformers", {"shape": "3.465972", "scale": "81.4432", "log_likelihood": "-1698.2428"}),
        ("aarset", {"shape": "0.94904", "scale": "44.9125"}),
    ],
)
def test_public_lives(shared_data, tmp_path, name, answers):
    results = run_plant(
        tmp_path, {f"{name}.csv": (shared_data / "lives" / f"{name}.csv").read_bytes()}, until="estimate"
    )
    row = results.one("FROM life_fits WHERE distribution = 'weibull'")
    assert {column: row[column] for column in answers} == {c: shown(text) for c, text in answers.items()}
    if name == "aarset":
        assert row["fit_verdict"] == "poor"
    if name == "bearing-cage":
        # Published as 2093; the profile likelihood, as scipy computes it, crosses at 2094.3.
        assert row["b10_lo"] == pytest.approx(2093, rel=1e-3)
        time, event, count = pl.read_csv(shared_data / "lives" / f"{name}.csv").get_columns()
        lives = Lives.of(time, event != "Censored", count=count)
        assert b10_deviance(lives, row["b10_lo"], row["log_likelihood"]) == pytest.approx(3.841459, abs=1e-5)
        assert b10_deviance(lives, 2093.5, row["log_likelihood"]) > 3.845


def test_a_repaired_component_selects_no_law_and_ready_lives_are_fitted_once(tmp_path):
    random, lines = np.random.default_rng(1), ["asset_id,asset_type,component,started_at"]
    for asset in range(6):
        renewing = np.cumsum(30 * random.weibull(3, 35))
        ageing = 1000 * random.uniform(size=40) ** (1 / 4)
        for component, days in {"seal": renewing, "motor": ageing, "belt": renewing[::3]}.items():
            lines += [
                f"P{asset},pump,{component},{datetime(2020, 1, 1) + timedelta(d):%Y-%m-%d %H:%M}"
                for d in days
            ]
    ready = "asset_type,component,time\npump,belt,5\npump,belt,9\npump,belt,7\n"
    results = run_plant(
        tmp_path,
        {"events.csv": "\n".join(lines), "lifetimes.csv": ready},
        "gamma_percents = [90]",
        until="estimate",
    )
    rows = results.frame(
        "SELECT component, count(*), count(*) FILTER (selected), bool_and(renewed) FROM life_fits "
        "WHERE level = 'component' GROUP BY ALL ORDER BY ALL"
    ).rows()
    assert rows == [("belt", 7, 1, True), ("motor", 7, 0, False), ("seal", 7, 1, True)]
    seal = "WHERE component = 'seal' AND selected"
    assert results.one(f"FROM percent_lives {seal}")["age"] == pytest.approx(
        results.one(f"FROM life_fits {seal}")["b10"]
    )
    assert not results.rows("FROM percent_lives WHERE component = 'motor'")
