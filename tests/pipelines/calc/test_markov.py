import math

import numpy as np
import pytest
from pytest import approx
from scipy.linalg import expm, null_space

from estimators.markov.graph import crew_graph, state_graph
from estimators.markov.steady import long_run, mean_time_to_failure
from estimators.markov.transient import course
from tests.calc_support import answer, calc, refusal

UNIT = ("--rate", 0.01, "--repair-rate", 0.1)


def graph_file(folder, states, *steps, head=""):
    lines = ", ".join(f'{{from = "{a}", to = "{b}", {rate}}}' for a, b, rate in steps)
    (folder / "graph.toml").write_text(f"{head}\nstates = {{{states}}}\ntransitions = [{lines}]\n")
    return folder / "graph.toml"


def test_the_check_values():
    (one,) = answer("markov", "--units", 1, *UNIT, "--time", 10)["times"]
    assert one["availability"] == approx(0.939352, abs=5e-7)
    assert one["mean_availability"] == approx((1 + 0.1 * -math.expm1(-1.1) / 1.1) / 1.1)
    assert answer("markov", "--units", 2, "--crews", 1, *UNIT)["availability"] == approx(0.983607, abs=5e-7)


def test_a_crew_for_each_unit_gives_the_binomial_at_any_level():
    up = 1 / 1.1
    found = answer("markov", "--units", 4, "--need", 4, "--crews", 4, *UNIT, "--level", 0.75, "--output", 50)
    assert found["availability"] == approx(up**4 + 4 * up**3 * (1 - up))
    assert found["effective_output"] == approx(50 * up)


def test_standby_and_stopping_when_down():
    for standby, expected in ((0, 0.735759), (0.5, 0.657378)):
        found = answer(
            "markov", "--units", 2, "--crews", 0, "--rate", 1, "--standby-rate", standby, "--time", 1
        )
        assert found["times"][0]["reliability"] == approx(expected, abs=5e-7)
    series = answer("markov", "--units", 3, "--need", 3, *UNIT, "--stop-when-down")
    assert series["availability"] == approx(1 / 1.3)


@pytest.mark.parametrize("seed", range(20))
def test_random_graphs_agree_with_linear_algebra(seed):
    random = np.random.default_rng(seed)
    size = int(random.integers(3, 9))
    rates = random.random((size, size)) * (random.random((size, size)) < 0.4) + np.roll(np.eye(size), 1, 1)
    np.fill_diagonal(rates, 0)
    steps = [(str(i), str(j), rates[i, j]) for i, j in np.argwhere(rates)]
    graph = state_graph({str(i): float(i < size - 2) for i in range(size)}, steps)
    generator = rates - np.diag(rates.sum(axis=1))
    steady, working, times = null_space(generator.T)[:, 0], generator[:-2, :-2], [3, 0, 0.4, 3]
    assert long_run(graph).probability == approx(steady / steady.sum())
    assert mean_time_to_failure(graph) == approx(np.linalg.inv(-working)[0].sum())
    assert course(graph, times).probability == approx(np.array([expm(generator * t)[0] for t in times]))
    assert course(graph, times).reliability == approx([expm(working * t)[0].sum() for t in times])


def test_stiff_rates_keep_their_digits():
    rate, repair = 1e-9, 1e3
    graph, mttf = crew_graph(2, 1, 1, rate, repair), (3 * rate + repair) / (2 * rate**2)
    down = 2 * rate**2 / (repair**2 + 2 * rate * repair + 2 * rate**2)
    assert long_run(graph).unavailability == approx(down, rel=1e-9, abs=0)
    assert mean_time_to_failure(graph) == approx(mttf, rel=1e-9)
    path = course(graph, [mttf, 30 * mttf])
    assert path.reliability == approx(np.exp([-1, -30]), rel=1e-9, abs=0)
    assert path.unavailability == approx([down, down], rel=1e-9, abs=0)


def test_the_largest_graph_does_not_overflow():
    for rate, repair in ((1e-4, 1), (1, 1e-4)):
        found = long_run(crew_graph(499, 499, 499, rate, repair))
        assert found.throughput == approx(repair / (rate + repair))
    assert mean_time_to_failure(crew_graph(499, 1, 499, 1e-4, 1)) == math.inf


def test_absorbing_states_are_weighed_by_their_chances(tmp_path):
    file = graph_file(
        tmp_path, "new = 1, safe = 1, lost = 0", ("new", "safe", "rate = 3"), ("new", "lost", "rate = 1")
    )
    found = answer("markov", file)
    assert (found["availability"], found["mttf"], found["mean_up_time"]) == (approx(0.75), None, None)
    assert "ends for good" in found["remarks"][0]


def test_a_spread_start(tmp_path):
    file = graph_file(
        tmp_path, "a = 1, b = 0", ("a", "b", "mean_time = 8"), head="start = {a = 0.25, b = 0.75}"
    )
    assert answer("markov", file)["mttf"] == approx(2)


@pytest.mark.parametrize(
    ("states", "step", "said"),
    [
        ("a = 1, b = 0, c = 1", ("a", "b", "rate = 1"), "disconnected"),
        ("a = 1, b = 0", ("a", "x", "rate = 1"), "one of: a, b"),
        ("a = 1, b = 0", ("a", "b", "rate = -1"), "rate cannot be -1"),
        ("a = 1, b = 0", ("a", "b", "rate = nan"), "rate cannot be nan"),
        ("a = 1, b = 0", ("a", "b", "rate = 1, mean_time = 1"), "exactly one"),
        ("a = 1, b = 0", ("a", "a", "rate = 1"), "to itself"),
        ("a = 50, b = 0", ("a", "b", "rate = 1"), "cannot be 50"),
        ("a = 0.5, b = 0", ("a", "b", "rate = 1"), "never up"),
    ],
)
def test_a_bad_graph_is_refused(tmp_path, states, step, said):
    assert said in refusal("markov", graph_file(tmp_path, states, step))


@pytest.mark.parametrize(
    ("flags", "said"),
    [
        ("500", "499"),
        ("2 --need 3", "need"),
        ("2 --level 50", "level"),
        ("2 --time=-1", "time"),
        ("2 --mttr 3", "together"),
    ],
)
def test_bad_flags_are_refused(flags, said):
    assert said in refusal("markov", *UNIT, "--units", *flags.split())


def test_field_rates_from_flags_and_from_a_file(field, tmp_path):
    steps = ("a", "b", 'failure_of = "Feed pump"'), ("b", "a", 'repair_of = "Feed pump"')
    from_file = answer("markov", graph_file(tmp_path, "a = 1, b = 0", *steps), "--out", field.out)
    from_flags = answer("markov", "--units", 1, "--like", "Feed pump", "--out", field.out)
    cited = from_file["field_data"][0]
    assert from_file["mttf"] == approx(cited["exposure"] / cited["failures"])
    assert from_file["availability"] == approx(from_flags["availability"])
    in_km = graph_file(tmp_path, "a = 1, b = 0", ("a", "b", "rate = 1"), steps[1], head='unit = "km"')
    assert "timed in h" in refusal("markov", in_km, "--out", field.out)


def test_the_chart(tmp_path):
    assert calc("markov", "--units", 2, *UNIT, "--plot", tmp_path / "a.html").exit_code == 0
    assert "Availability A(t)" in (tmp_path / "a.html").read_text(encoding="utf-8")
