"""Standby groups of any life laws with one member at work, by numerical convolution.

If the members so far last T and the next has the life L and the idle share d, together they last
max(T, L + (1 − d)T).
"""

from collections.abc import Callable

import numpy as np

from estimators.arrays import Floats
from estimators.life.laws import Law
from estimators.systems.structure import Block, NoExactAnswerError, Standby

Curve = Callable[[Floats], Floats]

_TOLERANCE = 1e-6
_LEAST = 1e-300
# The tanh-sinh rule on (0, 1), which copes with a density that is infinite at age 0.
_STEP = 1 / 48
_GRID = np.arange(-4, 4 + _STEP / 2, _STEP)
_SHARES = 1 / (1 + np.exp(-np.pi * np.sinh(_GRID)))
_RESTS = _SHARES[::-1]
_WEIGHTS = _STEP * np.pi * np.cosh(_GRID) * _SHARES * _RESTS


def law_chances(law: Law, times: Floats) -> Floats:
    log_survival = np.where(times > 0, law.log_survival(times), law.log_survival(_LEAST))
    return np.stack([-np.expm1(log_survival), np.exp(log_survival)])


def convolved(group: Standby) -> Curve:
    laws = [member.life for member in group.members if isinstance(member, Block) and member.life]
    uncertain_order = group.idle_share > 0 and group.switch < 1 and len(laws) > 2
    if group.need > 1 or len(laws) < len(group.members) or uncertain_order:
        raise NoExactAnswerError(group.name, "has no exact answer, as its failure rates are not constant")
    curves: list[Curve] = [lambda times: law_chances(laws[0], times)]
    for count, law in enumerate(laws[1:], 2):
        curves.append(_followed_by(curves[-1], law, group, laws[:count]))
    shares = group.switch ** np.arange(len(laws)) * np.append([1 - group.switch] * (len(laws) - 1), 1)
    return lambda times: np.tensordot(shares, np.array([curve(times) for curve in curves]), axes=1)


def _followed_by(before: Curve, law: Law, group: Standby, laws: list[Law]) -> Curve:
    from scipy.interpolate import CubicSpline

    mean = sum(float(each.mean_life()) for each in laws)
    end = sum(float(each.quantile(1 - 1e-14)) for each in laws)
    # Even in the logarithm of time, and closest around the mean.
    reach = np.arcsinh(np.log([1e-14, end / mean]) * 5)
    logs = np.log(mean) + np.sinh(np.linspace(reach[0], reach[1], 700)) / 5
    times = np.exp(logs)
    idle, span = group.idle_share * times, (1 - group.idle_share) * times[:, None]
    mass = np.nan_to_num(np.exp(law.log_density(idle[:, None] + span * _RESTS))) * span * _WEIGHTS
    chances = (before(times[:, None] * _SHARES) * mass).sum(axis=2) + law_chances(law, idle)[0] * before(
        times
    )
    chances[1] += law.survival(times)
    if not (chances.min(axis=0) * abs(chances.sum(axis=0) - 1) < _TOLERANCE).all():
        raise NoExactAnswerError(group.name, "has lives too unlike or too regular to be convolved accurately")
    odds = np.log(chances[0].clip(min=_LEAST)) - np.log(chances[1].clip(min=_LEAST))
    kept = (chances > _LEAST).all(axis=0)
    spline, (first, last) = CubicSpline(logs[kept], odds[kept]), logs[kept][[0, -1]]

    def curve(at: Floats) -> Floats:
        log = np.log(at.clip(min=_LEAST))
        near = log.clip(first, last)
        log_odds = (spline(near) + np.where(log < first, spline(first, 1), 50) * (log - near)).clip(-700, 700)
        return np.asarray(1 / (1 + np.exp(np.stack([-log_odds, log_odds]))))

    return curve
