"""Where a stream of records really ends, when it falls silent before the edge of the log."""

import numpy as np

from estimators.arrays import (
    Floats,
    Ints,
    count_by,
    cumsum_within,
    is_last,
    order_by,
    previous_within,
    rank_within,
    ratio,
)

IMPLAUSIBLE = 0.001
FEWEST_GAPS = 4
RECENT_GAPS = 10
# Records are strays only if they come at under a twentieth of the stream's rate; more is a real improvement.
WAITS_PER_STRAY = 20


def last_before_silence(
    group: Ints, time: Floats, edge: Floats, *, burst: float = 0, shortest_stream: float = 0
) -> Floats:
    """Each group's last record before an implausible silence, or NaN where it runs on to its `edge`.

    After n waits that took T in all, a Poisson stream stays silent for s with chance (1 + s/T)^-n.
    Bursts make n smaller and a slowing stream makes T longer. A few stray records may follow the
    silence. Records in one span of `burst` count once, and a stream that lasted under
    `shortest_stream` is itself a burst. To find where streams begin, negate the times.
    """
    order = order_by(group, time)
    group, time = group[order], time[order]
    if burst > 0:
        once = is_last(group, np.floor(time / burst))
        group, time = group[once], time[once]

    gaps = rank_within(group)
    gap = time - previous_within(group, time, time)
    span = cumsum_within(group, gap)
    # Bursts of records make episodes, and the first episode ends no wait.
    waits = np.maximum((gaps + 1) / _burstiness(group, gaps, gap, span) - 1, 0)
    recent = np.minimum(gaps, RECENT_GAPS)
    wait = np.maximum(ratio(span, waits, 0), ratio(time - time[np.arange(len(time)) - recent], recent, 0))

    silence = np.where(is_last(group), edge[group], np.roll(time, -1)) - time
    log_chance = -waits * np.log1p(ratio(np.maximum(silence, 0), waits * wait, 0))
    records = count_by(group, len(edge))[group]
    strays = records - 1 - gaps
    ends = (
        (log_chance < np.log(IMPLAUSIBLE))
        & (gaps >= FEWEST_GAPS)
        & (span >= shortest_stream)
        & (strays <= np.minimum(records // 6, np.maximum(5, records // 100)))
        & (edge[group] - time >= WAITS_PER_STRAY * strays * wait)
    )
    last = np.full(len(edge), np.nan)
    np.fmin.at(last, group[ends], time[ends])
    return last


def _burstiness(group: Ints, gaps: Ints, gap: Floats, span: Floats) -> Floats:
    """Records per episode so far: 1 for a Poisson stream, and never under the typical group's."""
    own = (gaps + 1) / 2 * ratio(cumsum_within(group, gap**2), span**2, 0)
    whole = own[is_last(group) & (gaps >= FEWEST_GAPS)]
    # With few groups the median may be of one whose own strays inflate it.
    typical = float(np.median(whole)) if len(whole) >= 10 else 1.0
    return np.maximum(own, max(typical, 1.0))
