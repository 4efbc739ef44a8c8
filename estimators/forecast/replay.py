"""The whole procedure, run at each origin in turn on what was known then. The last is the forecast."""

from dataclasses import dataclass

import numpy as np
from scipy.special import softmax, xlogy

from estimators.arrays import Bools, Floats, Ints, ratio
from estimators.forecast import candidates as kinds
from estimators.forecast.candidates import Candidates, Proposals
from estimators.forecast.panel import HORIZONS, MONTH, Hindsight, Panel, total
from estimators.forecast.shares import Division, shares_of
from estimators.forecast.spread import Spread

KNOTS = np.array([30.0, 60, 90, 135, 180, 225, 270, 315, 365])
MOST_ORIGINS = 240
MEMORY = 2 ** (-1 / 30)  # of a candidate's score, from one month to the next


@dataclass(frozen=True)
class Counts:
    """Negative binomial forecasts; the last axis is the horizon or the month."""

    expected: Floats
    dispersion: Floats


@dataclass(frozen=True)
class Replay:
    """No type's figures depend on another's."""

    types: Counts  # origin, type, horizon
    enough: Bools  # origin, type
    weights: Floats  # origin, type, model
    failures: Floats  # origin, type: so far
    use: Floats  # origin, type: so far
    use_ahead: Floats  # origin, type, horizon
    path: Counts  # type, month
    assets: Counts
    asset_weights: Floats  # type, model
    asset_flat: Floats  # asset, horizon
    components: Counts


class Choice:
    """Weighs the candidates for a type by their discounted quasi-Poisson scores 30 days ahead."""

    def __init__(self, types: int) -> None:
        self.score = np.zeros((types, len(kinds.OF_TYPES)))
        self.pearson, self.months, self.last_error = np.zeros((3, types))

    @property
    def scatter(self) -> Floats:
        return np.maximum((self.pearson + 3) / (self.months + 3), 1)

    def weights(self, offered: Bools, assets: Division) -> Floats:
        merit = np.log(kinds.TYPE_PRIOR) + self.score / self.scatter[:, None]
        # That age tells which assets fail is evidence, though not proof, that it drives their total.
        by_age = [kinds.OF_ASSETS.tolist().index(model) for model in (kinds.AGEING, kinds.RENEWAL)]
        merit[:, by_age] += (assets.score[:, by_age] - assets.score[:, :1]).clip(-2, 2)
        weights: Floats = softmax(np.where(offered, merit, -np.inf), axis=1)
        return weights

    def learn(self, candidates: Floats, blend: Floats, actual: Floats) -> None:
        made = (blend > 0) & (candidates > 0).all(axis=1)
        self.score *= MEMORY
        self.score[made] += xlogy(actual[made, None], candidates[made]) - candidates[made]
        # Successive differences of the errors tell noise from a shift that the blend has yet to follow.
        error = made * 2 * (np.sqrt(actual + 3 / 8) - np.sqrt(blend + 1 / 8))
        self.pearson = MEMORY * self.pearson + made * (error - self.last_error) ** 2 / 2
        self.last_error = error
        self.months = MEMORY * self.months + made


def replay(panel: Panel, month_ends: Floats) -> Replay:
    """`month_ends` are the days from the present to the end of each month of the path."""
    last, types, group = len(panel.edges) - 1, panel.types, panel.asset_type
    hindsight, candidates, choice = Hindsight(panel), Candidates(panel), Choice(types)
    spread = Spread(panel.edges, panel.outcomes)
    assets = Division(group, kinds.ASSET_PRIOR)
    components = Division(panel.component_type, np.ones(len(kinds.COMPONENT_HALF_LIVES)))
    expected, dispersion, use_ahead = np.zeros((3, last + 1, types, len(HORIZONS)))
    failures, use, enough = np.zeros((3, last + 1, types))
    model_weights = np.zeros((last + 1, types, len(kinds.MODELS)))
    unscored: list[tuple[int, Floats]] = []

    for origin in range(max(1, last - MOST_ORIGINS), last + 1):
        while unscored and panel.edges[unscored[0][0]] + HORIZONS[0] <= panel.edges[origin]:
            then, proposed = unscored.pop(0)
            choice.learn(proposed, expected[then, :, 0], panel.outcomes[then, :, 0])
        knots = np.union1d(KNOTS, month_ends) if origin == last else KNOTS
        spans = (knots[:, None] <= HORIZONS).astype(np.float64)
        found = candidates.at(hindsight.at(origin), knots, choice.scatter)
        weights = choice.weights(found.offered, assets)
        expected[origin], doubt = _blend(found, weights, spans)
        dispersion[origin] = spread.calibrated(origin, expected[origin], doubt)
        model_weights[origin] = _by_model(weights, kinds.OF_TYPES)
        _count_as_flat(
            model_weights[origin], kinds.DISCOUNTED, weights[:, kinds.SINCE_SHIFT] * found.unshifted
        )
        failures[origin], use[origin], enough[origin] = found.failures, total(group, found.use), found.enough
        use_ahead[origin] = _summed(total(group, found.use_ahead), spans)
        if origin < last:
            unscored.append((origin, found.types[:, 0]))
            assets.learn(found.assets[:, 0], panel.failures[:, origin])
            components.learn(found.components, panel.component_failures[:, origin])

    starts = np.append(0, month_ends[:-1])
    months = ((knots[:, None] > starts) & (knots[:, None] <= month_ends)).astype(np.float64)
    path, path_doubt = _blend(found, weights, months)
    by_span = _blend(found, weights, np.eye(len(knots)))[0]
    asset_shares = np.einsum("ask,ak->as", shares_of(group, found.assets), assets.weights[group])
    asset_doubt = found.asset_doubt[:, None] + assets.dispersion[group, None] * np.sqrt(MONTH / HORIZONS)
    asset_weights = _by_model(assets.weights, kinds.OF_ASSETS)
    # Where nothing wears out, the renewal candidate is the flat one.
    idle = ~found.offered[:, kinds.OF_TYPES == kinds.RENEWAL][:, 0] * asset_weights[:, kinds.RENEWAL]
    _count_as_flat(asset_weights, kinds.RENEWAL, idle)
    own_rate = ratio(hindsight.failures.sum(axis=1), found.use)
    return Replay(
        *(Counts(expected, dispersion), enough > 0, model_weights, failures, use, use_ahead),
        path=Counts(path, path_doubt + spread.added(np.maximum(month_ends - starts, 7), month_ends)),
        assets=Counts(
            _summed(shares_of(group, asset_shares) * by_span[group], spans),
            (1 + dispersion[last, group]) * (1 + asset_doubt) - 1,
        ),
        asset_weights=asset_weights,
        asset_flat=own_rate[:, None] * _summed(found.use_ahead, spans),
        components=_components(
            found,
            components,
            asset_weights[:, kinds.RENEWAL],
            Counts(expected[last], dispersion[last]),
            spans,
        ),
    )


def _summed(by_span: Floats, spans: Floats) -> Floats:
    summed: Floats = np.einsum("ts,sh->th", by_span, spans)
    return summed


def _by_model(weights: Floats, models: Ints) -> Floats:
    return _summed(weights, np.eye(len(kinds.MODELS))[models])


def _count_as_flat(weights: Floats, model: int, amount: Floats) -> None:
    weights[:, kinds.FLAT] += amount
    weights[:, model] -= amount


def _blend(found: Proposals, weights: Floats, spans: Floats) -> tuple[Floats, Floats]:
    """The mixture's mean, and its doubt: each candidate's own, and their disagreement."""
    means = np.einsum("tsk,sh->thk", found.types, spans)
    deviations = np.einsum("tsk,sh->thk", found.types * np.sqrt(found.doubt), spans)
    mean = np.einsum("thk,tk->th", means, weights)
    variance = np.einsum("thk,tk->th", deviations**2 + (means - mean[..., None]) ** 2, weights)
    return mean * found.enough[:, None], ratio(variance, mean**2, 0)


def _components(
    found: Proposals, division: Division, renewal: Floats, types: Counts, spans: Floats
) -> Counts:
    group = division.group
    share = (found.components * division.weights[group]).sum(axis=1)[:, None]
    flat = _summed(found.types[..., 0], spans)[group]
    worn = np.maximum(share + renewal[group, None] * ratio(found.component_wear, flat, 0), share / 100)
    # Dividing each step from one horizon to the next keeps every component's count rising.
    steps = np.maximum(np.diff(worn * flat, prepend=0), share * np.diff(flat, prepend=0) / 100)
    expected = np.cumsum(shares_of(group, steps) * np.diff(types.expected, prepend=0)[group], axis=1)
    doubt = (1 - share) / (share * found.failures[group, None] + 0.5)
    doubt = doubt + division.dispersion[group, None] * np.sqrt(MONTH / HORIZONS)
    return Counts(expected, (1 + types.dispersion[group]) * (1 + doubt) - 1)
