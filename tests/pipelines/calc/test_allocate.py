import math

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import minimize

from estimators.allocation.targets import cost_curves, least_cost
from tests.calc_support import answer, refusal


def column(found, key):
    return [block[key] for block in found["blocks"]]


@pytest.fixture
def blocks(tmp_path):
    (tmp_path / "blocks.csv").write_text("name,rate,cost,best_rate\na,0.01,100,\nb,0.04,100,0.002\n")
    return tmp_path / "blocks.csv"


def test_the_check_values():
    equal = answer("allocate", "--reliability", 0.95, "--blocks", 4)
    assert column(equal, "reliability") == approx([0.98726] * 4, abs=5e-6)
    counted = answer("allocate", "--reliability", 0.95, "--counts", "10,30,60")
    assert column(counted, "reliability") == approx([0.99488, 0.98473, 0.96969], abs=5e-6)


def test_observed_rates_all_improve_alike(field):
    found = answer("allocate", "--reliability", 0.9, "--time", 500, "--like", "Feed pump", "--out", field.out)
    failures = np.array([cited["failures"] for cited in found["field_data"]])
    assert column(found, "reliability") == approx(0.9 ** (failures / failures.sum()))
    assert found["mtbf"] == approx(-500 / math.log(0.9))


def test_least_cost_follows_the_square_root_rule(blocks):
    found = answer("allocate", blocks, "--mtbf", 1 / 0.015)
    assert (column(found, "rate"), found["cost"]) == (approx([0.005, 0.01]), approx(400))
    met = answer("allocate", blocks, "--mtbf", 10)
    assert (met["cost"], met["remarks"]) == (0, ["The target is already met."])


def test_the_best_target_has_its_closed_form(blocks):
    found = answer("allocate", blocks, "--failure-cost", 40, "--horizon", 1000)
    assert (column(found, "rate"), found["saving"]) == (approx([0.005, 0.01]), approx(2000 - 600 - 400))
    assert answer("allocate", blocks, "--failure-cost", 1, "--horizon", 1)["remarks"] == [
        "No improvement pays."
    ]


@pytest.mark.parametrize("seed", range(10))
def test_least_cost_agrees_with_a_general_optimiser(seed):
    present, cost, exponent = np.random.default_rng(seed).uniform(0.5, 2, (3, 5))
    best, target = present * [0.1, 0.1, 0.3, 0.6, 0.9], 0.65 * present.sum()
    reference = minimize(
        lambda rate: cost @ ((present / rate) ** exponent - 1),
        present,
        bounds=list(zip(best, present, strict=True)),
        constraints={"type": "ineq", "fun": lambda rate: target - rate.sum()},
        tol=1e-12,
    )
    for scale in (1, 1e-9):
        found = least_cost(cost_curves(present * scale, cost, exponent, best * scale), target * scale)
        assert (found.cost.sum(), found.rate.sum() / scale) == approx((reference.fun, target))


@pytest.mark.parametrize(
    ("flags", "said"),
    [
        ("--mtbf 600", "every block at its best"),
        ("--reliability 1.2", "below 1"),
        ("--reliability 0.9", "--time"),
        ("--mtbf 0", "above 0"),
        ("--mtbf 50 --by count", "no count"),
        ("--failure-cost 5", "--horizon"),
    ],
)
def test_a_bad_question_is_refused(blocks, flags, said):
    assert said in refusal("allocate", blocks, *flags.split())
