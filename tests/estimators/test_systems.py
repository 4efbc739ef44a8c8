"""Exact systems against enumeration and closed forms; simulation against the exact answers."""

from itertools import pairwise, product
from math import exp, gamma, prod

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from scipy import stats

from estimators.life.laws import Exponential, Gamma, Lognormal, Normal, Weibull
from estimators.systems import frontier, shared_parts
from estimators.systems.exact import ExactSystem
from estimators.systems.simulation import simulate
from estimators.systems.structure import Block, Circuit, Network, Standby, SystemModelError, Vote, blocks_of

seeded = settings(max_examples=120, derandomize=True, deadline=None, database=None)


def close(value, rel=1e-9):
    return pytest.approx(value, rel=rel, abs=0)


def alike(count, life=None, **keys):
    return tuple(Block(str(n), life, **keys) for n in range(count))


def works(part, up):
    if isinstance(part, Block):
        return part in up
    if isinstance(part, Vote):
        return sum(works(member, up) for member in part.members) >= part.need
    links = [pair for pair, member in zip(part.junctions, part.members, strict=True) if works(member, up)]
    links += [] if part.one_way else [(b, a) for a, b in links]
    reached = {"in"}
    for _ in links:
        reached |= {b for a, b in links if a in reached}
    return "out" in reached


def enumerated(system, fails):
    states = ({b for b, up in zip(fails, s, strict=True) if up} for s in product([0, 1], repeat=len(fails)))
    return sum(
        prod(1 - q if b in up else q for b, q in fails.items()) for up in states if not works(system, up)
    )


@st.composite
def networks(draw, member):
    chain = ["in", *"abc"[: draw(st.integers(0, 3))], "out"]
    extra = draw(st.lists(st.permutations(chain).map(lambda ends: tuple(ends[:2])), max_size=4))
    links = draw(st.permutations([*pairwise(chain), *extra]))
    return Network("net", tuple(member() for _ in links), tuple(links), draw(st.booleans()))


@st.composite
def structures(draw, most=6):
    chances = st.sampled_from([0, 1e-9, 0.01, 0.3, 0.5, 0.9, 1])
    parts = [Block(str(n), None, draw(chances), short_share=0.25) for n in range(draw(st.integers(2, most)))]

    def member():
        return draw(st.sampled_from(parts[::-1]))

    for _ in range(draw(st.integers(1, 4))):
        members = tuple(member() for _ in range(draw(st.integers(1, 4))))
        vote = Vote("vote", members, draw(st.integers(1, len(members))))
        parts.append(draw(st.just(vote) | networks(member)))
    return Vote("top", tuple(parts[-2:]), draw(st.integers(1, 2)))


@seeded
@given(structures())
def test_any_structure_agrees_with_enumeration(system):
    fails = {block: block.failure_probability for block in blocks_of(system)}
    outcome, down = ExactSystem(system).mission(0), enumerated(system, fails)
    assert (outcome.down, outcome.up) == (close(down), pytest.approx(1 - down))
    for each in outcome.blocks:
        broken, sound, twinned = (enumerated(system, fails | {each.part: q}) for q in (1, 0, each.down**2))
        assert (each.birnbaum, each.gain) == pytest.approx((broken - sound, down - twinned), abs=1e-12)


@seeded
@given(st.data())
def test_a_network_of_separate_blocks_agrees_with_enumeration(data):
    system = data.draw(networks(lambda: Block("link", None, data.draw(st.floats(1e-12, 1)))))
    fails = {block: block.failure_probability for block in system.members}
    assert ExactSystem(system).mission(0).down == close(enumerated(system, fails))


@seeded
@given(structures(most=4))
def test_a_circuit_agrees_with_enumeration(wiring):
    blocks, up = blocks_of(wiring), 0
    assume(len(blocks) > 1)
    for modes in product(range(3), repeat=len(blocks)):
        state = dict(zip(blocks, modes, strict=True))
        conducts, shorted = (works(wiring, {b for b in blocks if state[b] in m}) for m in ((0, 2), (2,)))
        shares = [(1 - (q := b.failure_probability), 0.75 * q, 0.25 * q)[state[b]] for b in blocks]
        up += prod(shares) * (conducts and not shorted)
    assert ExactSystem(Circuit("c", (wiring,))).mission(0).up == pytest.approx(up, abs=1e-12)


def grid(rows, columns):
    names = {(0, 0): "in", (rows - 1, columns - 1): "out"}
    cells = set(product(range(rows), range(columns)))
    pairs = [((r, c), to) for r, c in sorted(cells) for to in ((r + 1, c), (r, c + 1)) if to in cells]
    links = tuple(tuple(names.get(end, str(end)) for end in pair) for pair in pairs)
    return Network("grid", alike(len(links), failure_probability=0.5), links)


def test_a_self_dual_grid_of_halves_works_half_the_time():
    # n rows by n + 1 columns, crossed from side to side, is its own dual.
    def name(row, column):
        return {0: "in", 6: "out"}.get(column, f"{row},{column}")

    links = [(name(r, c), name(r, c + 1)) for r in range(6) for c in range(6)]
    links += [(name(r, c), name(r + 1, c)) for r in range(5) for c in range(1, 6)]
    network = Network("grid", alike(len(links), failure_probability=0.5), tuple(links))
    assert ExactSystem(network).mission(0).up == close(0.5)


def test_a_model_past_its_size_is_refused(monkeypatch):
    monkeypatch.setattr(frontier, "MAX_STATES", 1000)
    with pytest.raises(SystemModelError, match="too wide"):
        ExactSystem(grid(6, 6))
    monkeypatch.setattr(shared_parts, "MAX_STEPS", 100)
    blocks = alike(30, failure_probability=0.1)
    with pytest.raises(SystemModelError, match="too entangled"):
        ExactSystem(Vote("top", (Vote("a", blocks, 15), Vote("b", blocks[5:], 10)), 1))


def test_a_large_vote_keeps_tiny_probabilities_and_has_the_harmonic_mttf():
    system = ExactSystem(Vote("v", alike(200, Exponential(1000)), 190))
    assert system.mission(1e-6).down == close(stats.binom.sf(10, 200, -np.expm1(-1e-9)))
    assert system.mttf() == close(sum(1000 / n for n in range(190, 201)), 1e-7)


@pytest.mark.parametrize("shape", [0.2, 1, 3, 40, 2000])
def test_mttf_of_weibulls_in_series(shape):
    system = ExactSystem(Vote("s", alike(3, Weibull(shape, 5e4)), 3))
    assert system.mttf() == close(5e4 * 3 ** (-1 / shape) * gamma(1 + 1 / shape), 1e-7)


@pytest.mark.parametrize("time", [1e-7, 0.5, 30])
def test_cold_standby_is_a_gamma_law(time):
    sliding = ExactSystem(Standby("s", alike(6, Exponential(1)), need=2))
    assert sliding.chances(time)[:, 0] == close([stats.gamma.cdf(2 * time, 5), stats.gamma.sf(2 * time, 5)])
    for shape in (0.5, 4):
        summed, law = ExactSystem(Standby("s", alike(3, Gamma(shape, 2)))), stats.gamma(3 * shape, scale=2)
        assert summed.chances(time)[:, 0] == close([law.cdf(time), law.sf(time)], 1e-5)
    assert summed.mttf() == close(24, 1e-6)


def test_convolution_agrees_with_the_chain_for_unlike_warm_members():
    chain, convolved = (
        ExactSystem(Standby("s", tuple(Block("b", law(m)) for m in (1, 30, 4)), idle_share=0.3))
        for law in (Exponential, lambda mean: Weibull(1, mean))
    )
    assert convolved.chances([0.01, 5, 100]) == close(chain.chances([0.01, 5, 100]), 1e-5)


def test_standby_with_an_imperfect_switch():
    for life in (Exponential(1), Weibull(1, 1)):
        system = ExactSystem(Standby("s", alike(3, life), switch=0.9))
        assert system.mission(1).up == close(exp(-1) * (1 + 0.9 + 0.81 / 2), 1e-6)


def test_long_run_of_a_hot_and_a_cold_pair():
    pair = alike(2, Exponential(100), repair=Exponential(10))
    for system in (Vote("p", pair, 1), Standby("p", pair, idle_share=1)):
        outcome = ExactSystem(system).long_run()
        assert (outcome.down, outcome.stoppage_rate) == close((1 / 121, 0.2 / 121))
    assert ExactSystem(Standby("p", pair)).long_run().down == close(0.005 / 1.105)


def holds(estimate, truth):
    return estimate.lo < truth < estimate.hi


def test_simulation_agrees_with_exact_answers_for_every_kind_of_group():
    a, b, c, d = alike(4, Weibull(2, 3))
    links = (("in", "x"), ("in", "y"), ("x", "y"), ("x", "out"), ("y", "out"))
    spares = Standby("s", (Block("m", Lognormal(0, 0.5)), Block("n", Normal(2, 0.4))), 1, 0.5, 0.9)
    circuit = Circuit("c", (Vote("v", alike(2, Exponential(4), short_share=0.3), 1),))
    system = Vote("top", (Network("n", (a, b, c, d, a), links), spares, circuit, Block("f", None, 0.2)), 3)
    exact, options = ExactSystem(system), {"runs": 40_000, "confidence": 0.999}
    assert holds(simulate(system, 1.7, **options).reliability, exact.mission(1.7).up)
    assert holds(simulate(system, **options).mttf, exact.mttf())


def test_simulation_agrees_with_the_long_run():
    spares = tuple(Block("s", Exponential(life), repair=Exponential(3)) for life in (5, 9, 7))
    worn = Block("w", Weibull(2, 20), repair=Lognormal(0, 0.6))
    system = Vote("top", (Standby("s", spares, 2, 0.2, 0.8), worn), 2)
    exact, result = ExactSystem(system).long_run(), simulate(system, 2000, runs=100, confidence=0.999)
    assert holds(result.mean_availability, exact.up)
    assert holds(result.stoppages, 2000 * exact.stoppage_rate)
