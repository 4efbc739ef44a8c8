"""Rate ratios for the covariates of one type's assets, at equal ages, with false discoveries controlled."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np
from scipy.special import xlogy

from estimators.arrays import Bools, Floats, Ints
from estimators.covariates.regression import independent, rate_regression
from estimators.discoveries import q_values
from estimators.status import require

FALSE_DISCOVERY_RATE = 0.05
FEWEST_FAILURES = 10
FEWEST_DEGREES = 2
# With more groups than this, each is compared with the largest alone.
MOST_GROUPS_PAIRED = 8
ASSETS_FOR_CURVED_AGE = 16
RELATED = 0.3
MATERIAL_SHIFT = np.log(1.25)


@dataclass(frozen=True)
class Covariate:
    """By asset: a number, or with `grouped` a group's code; NaN where not known."""

    values: Floats
    grouped: bool

    def terms(self, assets: Bools) -> Floats:
        values = self.values[assets]
        if self.grouped:
            codes = np.nan_to_num(values, nan=-1)
            return np.asarray(codes[:, None] == np.unique(codes)[1:], dtype=np.float64)
        known = values[~np.isnan(values)]
        return np.nan_to_num(values - (known.mean() if len(known) else 0))[:, None]


@dataclass(frozen=True)
class Effect:
    """One covariate in one series. Each ratio is of a group to a reference, or for a rise of one."""

    series: int
    covariate: int
    assets: int
    failures: int
    pairs: tuple[tuple[int, int], ...]
    log_ratio: Floats
    margin: Floats
    p_value: float
    q_value: float = np.nan
    confounded_with: tuple[int, ...] = ()

    @property
    def clearest(self) -> int:
        return int(np.argmax(np.abs(self.log_ratio) / self.margin))

    @property
    def significant(self) -> bool:
        return self.q_value <= FALSE_DISCOVERY_RATE and bool((np.abs(self.log_ratio) > self.margin).any())


@dataclass(frozen=True)
class _Comparison:
    assets: Bools
    age: Floats
    terms: Floats
    pairs: tuple[tuple[int, int], ...]
    contrasts: Floats


def covariate_effects(
    failures: Ints, entry: Floats, exit_: Floats, covariates: Sequence[Covariate]
) -> list[Effect]:
    """`failures` is series × assets, each watched over [entry, exit]. All tests form one family."""
    require(np.isfinite(entry) & (entry >= 0), "entry", entry, "a finite age of 0 or more")
    require(np.isfinite(exit_) & (exit_ >= entry), "exit", exit_, "finite, and no less than entry")
    counts, exposure = failures.astype(np.float64), exit_ - entry
    comparisons = [_comparison(covariate, entry, exit_) for covariate in covariates]
    effects = [
        effect
        for number, comparison in enumerate(comparisons)
        if comparison is not None
        for effect in _tested(number, comparison, counts, exposure)
    ]
    adjusted = q_values(np.array([effect.p_value for effect in effects]))
    effects = [replace(effect, q_value=float(q)) for effect, q in zip(effects, adjusted, strict=True)]

    def with_rivals(effect: Effect) -> Effect:
        own = comparisons[effect.covariate]
        if own is None or not effect.significant:
            return effect
        others = (n for n, other in enumerate(comparisons) if other is not None and n != effect.covariate)
        rivals = (n for n in others if _confounds(covariates[n], own, effect, counts, exposure))
        return replace(effect, confounded_with=tuple(rivals))

    return [with_rivals(effect) for effect in effects]


def _comparison(covariate: Covariate, entry: Floats, exit_: Floats) -> _Comparison | None:
    assets = np.isfinite(covariate.values) & (exit_ > entry)
    pairs: tuple[tuple[int, int], ...] = ()
    contrasts = np.ones((1, 1))
    if covariate.grouped:
        groups, sizes = np.unique(covariate.values[assets], return_counts=True)
        # A group of one asset says nothing about the group.
        groups, sizes = groups[sizes > 1], sizes[sizes > 1]
        assets &= np.isin(covariate.values, groups)
        places = list(combinations(range(len(groups)), 2))
        if len(groups) > MOST_GROUPS_PAIRED:
            places = [(a, int(sizes.argmax())) for a in range(len(groups)) if a != sizes.argmax()]
        pairs = tuple((int(groups[a]), int(groups[b])) for a, b in places)
        coding = np.eye(len(groups))[:, 1:]
        contrasts = np.array([coding[a] - coding[b] for a, b in places])
    if not assets.any() or not len(contrasts):
        return None
    age, terms = _age_terms(entry[assets], exit_[assets]), covariate.terms(assets)
    return _Comparison(assets, age, terms, pairs, contrasts) if _estimable(age, terms) else None


def _estimable(nuisance: Floats, terms: Floats) -> bool:
    design = np.hstack([nuisance, terms])
    return len(design) - design.shape[1] >= FEWEST_DEGREES and independent(design).shape == design.shape


def _age_terms(entry: Floats, exit_: Floats) -> Floats:
    """Ones, and each window's mean log age and mean age, where these differ enough to matter."""
    start, end = entry / exit_.max(), exit_ / exit_.max()
    log_age = (xlogy(end, end) - xlogy(start, start)) / np.maximum(end - start, 1e-12)
    curves = [log_age, start + end] if len(start) >= ASSETS_FOR_CURVED_AGE else [log_age]
    # Uptime differs a little because of the failures themselves, which must not pass for age.
    varied = [
        (curve - curve.mean()) / curve.std() for curve in curves if np.ptp(log_age) > 0.1 and curve.std()
    ]
    return independent(np.column_stack([np.ones(len(start)), *varied]))


def _tested(number: int, own: _Comparison, counts: Floats, exposure: Floats) -> list[Effect]:
    counts = counts[:, own.assets]
    totals = counts.sum(axis=1)
    series = np.flatnonzero(totals >= FEWEST_FAILURES)
    if not len(series):
        return []
    fit = rate_regression(counts[series], exposure[own.assets], np.hstack([own.age, own.terms]))
    results = zip(series, *fit.log_ratios(own.contrasts), fit.p_value(own.terms.shape[1]), strict=True)
    return [
        Effect(int(one), number, len(own.age), int(totals[one]), own.pairs, log_ratio, margin, float(p))
        for one, log_ratio, margin, p in results
        if np.isfinite(p)
    ]


def _confounds(rival: Covariate, own: _Comparison, effect: Effect, counts: Floats, exposure: Floats) -> bool:
    """Whether it goes with the covariate, and allowing for it removes the effect or moves it by a quarter."""
    terms = rival.terms(own.assets)
    ours, theirs = (np.linalg.qr(independent(each - each.mean(axis=0)))[0] for each in (own.terms, terms))
    if not theirs.size or np.linalg.norm(ours.T @ theirs, 2) < RELATED:
        return False
    nuisance = independent(np.hstack([own.age, terms]))
    if not _estimable(nuisance, own.terms):
        return True
    observed = counts[[effect.series]][:, own.assets]
    fit = rate_regression(observed, exposure[own.assets], np.hstack([nuisance, own.terms]))
    log_ratio, margin = (each.item() for each in fit.log_ratios(own.contrasts[[effect.clearest]]))
    return bool(
        abs(log_ratio) < margin or abs(log_ratio - effect.log_ratio[effect.clearest]) > MATERIAL_SHIFT
    )
