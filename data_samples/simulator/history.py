"""Lives one type's assets from commissioning on: each step takes every asset to its next stoppage."""

from dataclasses import dataclass

import numpy as np

from data_samples.simulator.clocks import DAY, Clocks, Rows, lognormal, minute_of
from data_samples.simulator.intensities import Floats
from data_samples.simulator.processes import Process

_SHIFT_FROM, _SHIFT_TO = 8 * 60, 15 * 60
_PLANNED = ("preventive", "inspection", "replacement")
COMMISSIONING = -1


@dataclass(frozen=True)
class History:
    """Every stoppage, logged or not, by asset and start. An asset's first row is its commissioning."""

    clocks: Clocks
    processes: list[Process]
    asset: Rows
    process: Rows
    start: Floats
    stop: Floats  # may lie beyond the asset's end
    waiting: Floats
    age: Floats

    def age_at(self, assets: Rows, minutes: Floats) -> Floats:
        last = latest(self.asset, self.start, assets, minutes)
        return self.age[last] + np.maximum(minutes - self.stop[last], 0.0) * self.clocks.pace[assets]


def latest(assets: Rows, minutes: Floats, of_assets: Rows, at_minutes: Floats) -> Rows:
    """In records sorted by asset and minute, the last one of each given asset up to the given minute."""
    stride = 2.0**32
    return np.searchsorted(assets * stride + minutes, of_assets * stride + at_minutes, side="right") - 1


def live(clocks: Clocks, processes: list[Process]) -> History:
    nothing = np.zeros_like(clocks.born)
    steps = [np.array([clocks.everyone, nothing + COMMISSIONING, clocks.born, clocks.born, nothing, nothing])]
    stepper = _Stepper(clocks, processes)
    rows = clocks.everyone
    while len(rows) and processes:
        rows, chosen = stepper.run_until_due(rows)
        stopped = stepper.fire(rows, chosen)
        steps.append(stepper.stop(rows[stopped], chosen[stopped]))
    table = np.concatenate(steps, axis=1)
    asset, process, start, stop, waiting, age = table[:, np.argsort(table[0], kind="stable")]
    return History(
        clocks, processes, asset.astype(np.intp), process.astype(np.intp), start, stop, waiting, age
    )


class _Stepper:
    def __init__(self, clocks: Clocks, processes: list[Process]) -> None:
        self.clocks = clocks
        self.processes = processes
        self.log_from = minute_of(clocks.plant.log_from, clocks.plant.timezone)
        self.on_calendar = np.array([[process.on_calendar] for process in processes])
        self.planned = np.array([process.job.kind in _PLANNED for process in processes])
        works = [process.job.work for process in processes]
        self.works = np.array([(work.hours * 60, work.waiting_h * 60, work.sigma) for work in works], float)

    def run_until_due(self, rows: Rows) -> tuple[Rows, Rows]:
        """The assets that reach another event before their end, and the process of each."""
        clocks = self.clocks
        now, end = clocks.now[rows], clocks.end[rows]
        due = np.array([process.due for process in self.processes])[:, rows]
        minutes = np.where(self.on_calendar, due, now + (due - clocks.age[rows]) / clocks.pace[rows])
        minutes = np.ceil(np.minimum(np.maximum(minutes, now), end))
        if clocks.plant.day_shift:
            minutes[self.planned] = self._in_day_shift(minutes[self.planned])
        first = minutes.min(axis=0)
        going = first < end
        rows = rows[going]
        clocks.age[rows] += (first - now)[going] * clocks.pace[rows]
        clocks.now[rows] = first[going]
        return rows, minutes.argmin(axis=0)[going]

    def fire(self, rows: Rows, chosen: Rows) -> Rows:
        """Lets each process act on its assets, and gives the places in `rows` of those that stop."""
        stopped = np.zeros(len(rows), dtype=bool)
        for number in np.unique(chosen):
            process, own = self.processes[number], chosen == number
            stopped[own] = process.happens(rows[own])
            process.reschedule(rows[own])
            for consequence in process.consequences:
                consequence(rows[own & stopped])
        return np.flatnonzero(stopped)

    def stop(self, rows: Rows, chosen: Rows) -> Floats:
        clocks = self.clocks
        mean_work, mean_waiting, sigma = self.works[chosen].T
        start = clocks.now[rows]
        waiting = np.round(lognormal(clocks.rng, mean_waiting, sigma))
        stop = start + waiting + np.maximum(np.round(lognormal(clocks.rng, mean_work, sigma)), 1)
        # A stoppage from before the log must not eat into the time watched, where no record would show it.
        stop = np.where(start < self.log_from, np.minimum(stop, self.log_from), stop)
        clocks.now[rows] = stop
        return np.array([rows, chosen, start, stop, waiting, clocks.age[rows]])

    def _in_day_shift(self, minutes: Floats) -> Floats:
        into_shift = (minutes - self.log_from - _SHIFT_FROM) % DAY
        return np.where(into_shift <= _SHIFT_TO - _SHIFT_FROM, minutes, minutes + DAY - into_shift)
