"""Generalised least squares under a random walk plus measurement error, by Kalman's filter."""

from dataclasses import dataclass

import numpy as np

from estimators.arrays import Floats
from estimators.drift.readings import WIDTH, Readings
from estimators.drift.shapes import regressors

# The random walk's share of the variance that one typical step between readings adds.
WANDER_SHARES = np.array([0, 0.04, 0.3, 0.95])
_CHUNK = 512


@dataclass(frozen=True)
class Whitened:
    """By path and wander share, for unit variance. The columns are the five regressors and y."""

    gram: Floats
    filtered: Floats
    filtered_variance: Floats
    log_determinant: Floats


def whiten(readings: Readings, rate: Floats, usual_rate: Floats, steps_in_span: Floats) -> Whitened:
    chunks = [slice(start, start + _CHUNK) for start in range(0, max(len(rate), 1), _CHUNK)]
    parts = [_filter(readings, rows, rate[rows], usual_rate[rows], steps_in_span[rows]) for rows in chunks]
    return Whitened(*(np.concatenate(arrays) for arrays in zip(*parts, strict=True)))


def _filter(
    readings: Readings, rows: slice, rate: Floats, usual_rate: Floats, steps: Floats
) -> tuple[Floats, ...]:
    x, seen = readings.x[rows].T, readings.seen[rows].T
    columns = np.stack([*regressors(x, rate, usual_rate), readings.y[rows].T], axis=1)
    wander = WANDER_SHARES[:, None]
    error = 1 - wander
    level = np.repeat(columns[0][:, None], len(wander), axis=1)
    variance = np.repeat(error, len(rate), axis=1)
    log_determinant = np.zeros_like(variance)
    surprises = np.zeros((WIDTH, *level.shape))
    for step in range(1, WIDTH):
        # Up to a path's first reading, the level is just the reading.
        running = seen[step - 1]
        ahead = variance + wander * (x[step] - x[step - 1]) * steps
        total = ahead + error
        gain = np.where(running, ahead / total, 1)
        surprise = columns[step][:, None] - level
        surprises[step] = surprise * (running / np.sqrt(total))
        level += gain * surprise
        variance = gain * error
        log_determinant += running * np.log(total)
    white = np.ascontiguousarray(surprises.transpose(3, 2, 1, 0))
    return white @ white.swapaxes(-1, -2), level.T, variance.T, log_determinant.T
