import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from estimators.exposure.intervals import union
from estimators.exposure.readings import mend_readings
from estimators.exposure.silence import last_before_silence


@given(
    st.lists(st.tuples(st.integers(0, 2), st.integers(0, 40), st.integers(0, 12)), max_size=15),
    st.integers(0, 55),
)
def test_a_union_covers_what_its_intervals_cover(spells, until):
    group, start, length = np.array(spells, dtype=int).reshape(-1, 3).T
    covered = union(group, start * 1.0, (start + length) * 1.0).covered_until(
        np.arange(3), np.full(3, until * 1.0)
    )
    hours = [{h for g, s, n in spells if g == own for h in range(s, s + n) if h < until} for own in range(3)]
    assert covered.tolist() == [len(each) for each in hours]


def stream_ends(streams, edge):
    group = np.repeat(np.arange(len(streams)), [len(each) for each in streams])
    return last_before_silence(
        group, np.concatenate(streams), np.full(len(streams), edge), burst=1, shortest_stream=30
    )


@pytest.mark.parametrize("burst_size", [1, 6])
@pytest.mark.parametrize("episodes", [3, 12, 100])
def test_live_assets_are_seldom_presumed_silent(episodes, burst_size):
    rng = np.random.default_rng(5)
    streams = []
    for _ in range(3000):
        begins = rng.uniform(0, 1500, rng.poisson(episodes))
        times = np.repeat(begins, rng.geometric(1 / burst_size, len(begins)))
        times += rng.exponential(2, len(times))
        streams.append(times[times < 1500])
    assert np.isfinite(stream_ends(streams, 1500.0)).mean() < 0.006


def test_a_withdrawn_asset_ends_at_its_last_regular_record():
    regular = np.sort(np.random.default_rng(6).uniform(0, 500, 100))
    ends = stream_ends([regular, np.r_[regular, 900, 1499]], 1500.0)
    assert ends.tolist() == [regular[-1], regular[-1]]


def test_neither_a_burst_nor_an_improvement_is_a_withdrawal():
    burst = np.arange(10.0)
    improved = np.r_[np.arange(0, 1000, 20.0), 1150, 1290, 1420]
    assert np.isnan(stream_ends([burst, improved], 1500.0)).all()


def mended(values, hours=True):
    time = np.arange(len(values)) * 720.0
    return mend_readings(np.zeros(len(values), int), time, np.array(values, dtype=float), np.array([hours]))


@pytest.mark.parametrize("hours", [True, False])
@pytest.mark.parametrize(
    ("values", "typos"),
    [
        ([1000, 1300, 16000, 1900, 2200, 2500, 2800], [2]),
        ([1000, 1300, 160, 1900, 2200, 2500, 2800], [2]),
        ([1000, 1300, 1960, 1900, 2200, 2500, 2800], [2]),
        ([1000, 1300, 1260, 1900, 2200, 2500, 2800], [2]),
        ([1000, 1300, 16000, 19000, 2200, 2500, 2800], [2, 3]),
        ([1000, 1300, 0, 0, 0, 2500, 2800], [2, 3, 4]),
    ],
)
def test_typos_are_left_out(values, typos, hours):
    found = mended(values, hours)
    assert np.flatnonzero(found.typo).tolist() == typos
    assert found.value[-1] == 2800
    assert not found.reset.any()


@pytest.mark.parametrize(
    "values",
    [
        [1000, 1300, 1600, 100, 400, 700],
        [1000, 1300, 1600, 51900, 52200, 52500],
        [1000, 1300, 1600, 1900, 2200, 25000],
        [10000, 1300, 1600, 1900, 2200, 2500],
    ],
)
def test_use_across_a_reset_or_a_wrong_end_is_taken_at_the_mean_rate(values):
    assert mended(values).value == pytest.approx([1000, 1300, 1600, 1900, 2200, 2500])


def test_kilometres_cannot_pass_for_hours():
    assert not mended([0, 3000, 6100, 9000]).usable[0]
    assert mended([0, 3000, 6100, 9000], hours=False).usable[0]
