"""Logs about one life long on old assets, through the stages."""

import polars as pl
import pytest

from benchmarks.policies import Case, plant_files
from tests.support import run_plant

SHORT = Case(3.0, 10, lives_in_log=1, old=True)
OTHERS = [Case(3.0, 10, 6, old=True), Case(3.0, 10, 1, old=False), Case(3.0, 10, 1, old=True, schedule=0.8)]
FLEETS = 20


@pytest.fixture(scope="module")
def files():
    return plant_files(OTHERS + [SHORT] * FLEETS, seed=3)


@pytest.fixture(scope="module")
def results(files, tmp_path_factory):
    return run_plant(tmp_path_factory.mktemp("short"), files, files["fieldrel.toml"], until="recommend")


def of_short_logs(results, table):
    rows = results.frame(f"FROM {table} WHERE level = 'component'")
    return rows.filter(~pl.col("asset_type").is_in([f"type{n}" for n in range(len(OTHERS))]))


def test_only_short_logs_of_old_parts_run_to_failure_get_the_fit(results):
    assert (
        len(of_short_logs(results, "short_log_fits")) == len(results.frame("FROM short_log_fits")) == FLEETS
    )


def test_no_selected_law_has_a_mean_life_far_from_the_truth(results):
    error = of_short_logs(results, "life_fits").filter("selected")["mean_life"] / SHORT.mean_life
    assert len(error) > 0.7 * FLEETS
    assert error.is_between(0.6, 1.6).all()
    assert error.mean() == pytest.approx(1, abs=0.1)


def test_the_policy_is_near_the_best_and_its_evidence_moderate(results):
    ages = of_short_logs(results, "policies").filter("selected")["replace_at"].drop_nulls()
    assert len(ages) >= FLEETS - 2
    assert SHORT.cost_rate(ages.to_numpy()).mean() < 1.03 * SHORT.least_rate()
    assert set(of_short_logs(results, "recommendations")["evidence"]) == {"moderate"}


def test_with_no_register_first_lives_are_not_fitted_and_a_handful_of_failures_selects_no_law(
    files, tmp_path
):
    events = pl.read_csv(files["events.csv"].encode())
    typed = events.with_columns(asset_type=pl.col("asset_id").str.extract(r"A(\d+)"))
    results = run_plant(tmp_path, {"events.csv": typed.write_csv()}, files["fieldrel.toml"], until="estimate")
    assert results.frame("FROM short_log_fits").is_empty()
    thin = results.frame("FROM life_fits WHERE level = 'component' AND failures BETWEEN 1 AND 4")
    assert len(thin)
    assert not thin["selected"].any()
