"""Spares formulas against check values, and against a store run event by event."""

import heapq
import itertools
from collections import deque

import numpy as np
import pytest
from scipy import stats

from estimators.life.laws import Weibull
from estimators.spares.allocation import best_for_budget, cheapest_for_target
from estimators.spares.demand import Demand
from estimators.spares.kits import group_kits, repair_shop_kit, single_kits, whole_kit
from estimators.spares.sufficiency import by_level, by_repair, periodic, periodic_with_emergency
from estimators.spares.wear import failures_ahead

DAYS = 100_000


def calls(rng, per_day, days=DAYS):
    return np.sort(rng.uniform(0, days, rng.poisson(per_day * days)))


def run_store(times, stock, lead, *, batch=1, period=None, rush=np.inf, days=DAYS):
    """Gives each call's wait, and whether any call was unmet just before each periodic delivery."""
    events = [(time, "call", number) for number, time in enumerate(times)]
    if period:
        events += [(time, "review", 0) for time in np.arange(period, days, period)]
    heapq.heapify(events)
    shelf, used, queue, waits, short = stock, 0, deque(), np.zeros(len(times)), []
    while events:
        now, what, number = heapq.heappop(events)
        if what == "call":
            queue.append(number)
            used += 1
        elif what == "delivery":
            short.append(bool(queue))
            shelf += number
        if what == "review" or (not period and used == batch):
            heapq.heappush(events, (now + lead(), "delivery", used))
            used = 0
        while shelf and queue:
            shelf, served = shelf - 1, queue.popleft()
            waits[served] = min(now - times[served], rush)
    return waits, np.array(short)


def nothing_waits(times, waits, days=DAYS):
    """At evenly spaced moments."""
    moments = np.linspace(0, days, 200_003)
    return np.searchsorted(times, moments) == np.searchsorted(np.sort(times + waits), moments)


def assert_agrees(found, times, waits):
    assert found.availability == pytest.approx(nothing_waits(times, waits).mean(), abs=0.01)
    assert found.mean_delay_days == pytest.approx(waits.mean(), rel=0.07)


def test_check_values():
    curves = by_level(Demand.poisson(0.1), 40)
    assert curves.stock_for(0.95) == 8
    assert curves.at(8).p_no_shortage == pytest.approx(0.97864, abs=5e-6)
    assert curves.at(7).p_no_shortage == pytest.approx(0.94887, abs=5e-6)
    assert periodic(Demand.poisson(0.1), 40).stock_for(0.95) == 8


@pytest.mark.parametrize(
    "law", [stats.poisson(1e-3), stats.poisson(5000), stats.nbinom(0.5, 0.02), stats.binom(12, 0.7)]
)
def test_counts_follow_their_laws(law):
    demand = Demand.of_moments(np.array([law.mean()]), np.array([law.var()]), np.array([30.0]))
    curves = by_level(demand, 30)
    assert curves.p_no_shortage == pytest.approx(law.cdf(curves.stock), abs=1e-7)


def test_no_demand_or_no_wait_needs_no_stock_and_certain_demand_needs_all():
    assert by_level(Demand.poisson([0, 3]), [30, 0]).stock_for(0.99).tolist() == [0, 0]
    certain = Demand.of_moments(np.array([6.0]), np.array([0.0]), np.array([30.0]))
    assert by_level(certain, 30).stock_for(0.5) == by_level(certain, 30).stock_for(0.99) == 6


@pytest.mark.parametrize(("stock", "batch"), [(0, 1), (4, 1), (7, 4)])
def test_by_level(stock, batch):
    times = calls(np.random.default_rng(1), 0.4)
    waits, _ = run_store(times, stock, lambda: 10, batch=batch)
    found = by_level(Demand.poisson(0.4), 10, batch).at(stock)
    assert_agrees(found, times, waits)
    assert found.p_no_shortage == pytest.approx(nothing_waits(times, waits).mean(), abs=0.01)


def test_by_repair_with_repairs_of_any_length():
    rng = np.random.default_rng(2)
    times = calls(rng, 0.4)
    waits, _ = run_store(times, 4, lambda: rng.gamma(2, 5))
    assert_agrees(by_repair(Demand.poisson(0.4), 10).at(4), times, waits)


@pytest.mark.parametrize(("lead", "rush"), [(0, np.inf), (8, np.inf), (0, 3), (8, 3), (2, 6), (8, 40)])
def test_periodic_rules(lead, rush):
    times, demand = calls(np.random.default_rng(3), 0.3), Demand.poisson(0.3)
    waits, short = run_store(times, 5, lambda: lead, period=15, rush=rush)
    curves = periodic(demand, 15, lead) if rush == np.inf else periodic_with_emergency(demand, 15, rush, lead)
    assert_agrees(curves.at(5), times, waits)
    assert curves.at(5).p_no_shortage == pytest.approx(1 - short.mean(), abs=0.015)


def test_a_rate_in_doubt_is_the_average_over_its_values():
    rates = stats.gamma(3, scale=0.1).ppf((np.arange(4000) + 0.5) / 4000)
    each = periodic_with_emergency(Demand.poisson(rates), 15, 3, 8).at(7)
    found = periodic_with_emergency(Demand(np.array([0.3]), np.array([1 / 3])), 15, 3, 8).at(7)
    assert found.p_no_shortage == pytest.approx(each.p_no_shortage.mean(), rel=1e-3)
    assert found.availability == pytest.approx(each.availability.mean(), rel=1e-3)
    assert found.mean_delay_days == pytest.approx(np.average(each.mean_delay_days, weights=rates), rel=2e-3)


@pytest.mark.parametrize(
    ("kits", "count", "served"),
    [
        (single_kits(Demand.poisson(1.2), np.array([6])), 6, 1),
        (group_kits(Demand.poisson(1.2), np.array([6]), 3), 2, 3),
        (repair_shop_kit(Demand.poisson(1.2), 1 / 3), 1, 2),
    ],
)
def test_kits(kits, count, served):
    rng = np.random.default_rng(4)
    times = np.sort(np.concatenate([calls(rng, 0.2) for _ in range(served)]))
    assert kits.count == count
    assert_agrees(by_level(kits.demand, 6).at(2), times, run_store(times, 2, lambda: 6)[0])


def test_a_whole_kit():
    rng, rates = np.random.default_rng(5), np.array([0.1, 0.4])
    times = [calls(rng, rate) for rate in rates]
    waits = [run_store(each, stock, lambda: 10)[0] for each, stock in zip(times, (1, 5), strict=True)]
    kit = whole_kit(by_level(Demand.poisson(rates), 10).at([1, 5]), rates)
    both = nothing_waits(times[0], waits[0]) & nothing_waits(times[1], waits[1])
    assert kit.availability == kit.p_no_shortage == pytest.approx(both.mean(), abs=0.01)
    assert kit.mean_delay_days == pytest.approx(np.concatenate(waits).mean(), rel=0.05)


@pytest.mark.parametrize("seed", range(8))
def test_allocation_is_within_one_spare_of_an_exhaustive_search(seed):
    rng = np.random.default_rng(seed)
    rates, price = rng.uniform(0.01, 0.12, 3), rng.uniform(10, 100, 3)
    curves = periodic(Demand.poisson(rates), 30, 5)
    stocks = np.array(list(itertools.product(range(14), repeat=3)))
    every, cost = curves.at(stocks), stocks @ price
    meets = {
        ("p_no_shortage", 0.9): every.p_no_shortage.prod(axis=1) >= 0.9,
        ("availability", 0.98): every.availability.prod(axis=1) >= 0.98,
        ("mean_delay_days", 0.2): every.mean_delay_days @ rates / rates.sum() <= 0.2,
    }
    for (measure, target), good in meets.items():
        stock = cheapest_for_target(curves, price, measure, target)
        assert good[(stocks == stock).all(axis=1)].item()
        assert stock @ price < cost[good].min() + price.max()
    stock, available = best_for_budget(curves, price, "availability", 600), every.availability.prod(axis=1)
    assert stock @ price <= 600
    assert curves.at(stock).availability.prod() >= available[cost <= 600 - price.max()].max()
    lavish = curves.at(best_for_budget(curves, price, "availability", 1e9) - 1).availability
    assert ((lavish > 0.99) & (lavish < 0.9999)).all()


def test_allocation_reaches_a_part_whose_first_spares_gain_nothing():
    curves = by_level(Demand.poisson([100, 0.1]), 30)
    stock = cheapest_for_target(curves, np.array([1.0, 50]), "p_no_shortage", 0.95)
    assert 0.95 <= stats.poisson.cdf(stock, [3000, 3]).prod() < 0.955


@pytest.mark.parametrize(("shape", "ahead"), [(1.3, 0.3), (2, 1.5), (4, 0.2), (4, 2.2), (3, 9)])
def test_failures_of_wearing_parts(shape, ahead):
    rng, ages = np.random.default_rng(6), np.linspace(0, 1.3, 10)
    clock = (ages**shape + rng.exponential(size=(20_000, 10))) ** (1 / shape) - ages
    counts = np.zeros(len(clock))
    while (clock < ahead).any():
        counts += (clock < ahead).sum(axis=1)
        clock += rng.weibull(shape, clock.shape)
    law = Weibull(np.array([float(shape)]), np.array([700.0]))
    mean, variance = failures_ahead(
        law, np.zeros((1, 2, 2)), np.array([50.0]), np.zeros(10, int), ages * 700, np.full(10, ahead * 700.0)
    )
    assert mean == pytest.approx(counts.mean(), rel=0.015)
    assert variance == pytest.approx(counts.var(), rel=0.07)
