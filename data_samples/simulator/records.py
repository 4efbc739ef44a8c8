"""What the plant writes down about one type's history, and the truth behind it."""

import numpy as np
import polars as pl

from data_samples.simulator.clocks import Rows, lognormal, minute_of
from data_samples.simulator.history import COMMISSIONING, History, latest
from data_samples.simulator.intensities import Floats
from data_samples.simulator.plant import Drift
from data_samples.simulator.processes import Drifting

MOMENT = pl.Datetime("us", "UTC")


def moments(minutes: Floats) -> pl.Series:
    return pl.Series(minutes.astype(np.int64) * 60_000_000).cast(MOMENT)


class Records:
    def __init__(self, asset_type: str, history: History) -> None:
        self.asset_type = asset_type
        self.history = history
        self.clocks = clocks = history.clocks
        self.jobs = [process.job for process in history.processes]
        self.log_from = minute_of(clocks.plant.log_from, clocks.plant.timezone)
        self.watched_from = np.maximum(clocks.born, self.log_from)
        self.watched = np.flatnonzero(self.watched_from < clocks.end)
        self.logged = np.flatnonzero((history.process != COMMISSIONING) & (history.start >= self.log_from))

    def events(self) -> pl.DataFrame:
        history, rows = self.history, self.logged
        process = history.process[rows]
        works = np.array([(job.work.cost, job.work.crew, job.work.sigma) for job in self.jobs], float)
        cost, crew, sigma = works.reshape(-1, 3)[process].T
        downtime_h, waiting_h = (history.stop - history.start)[rows] / 60, history.waiting[rows] / 60
        finished = history.stop[rows] <= minute_of(self.clocks.plant.log_to, self.clocks.plant.timezone)
        events = self._frame(
            history.asset[rows],
            component=_texts([job.component for job in self.jobs], process),
            kind=_texts([job.kind for job in self.jobs], process),
            routine=_texts([job.routine for job in self.jobs], process),
            started_at=moments(history.start[rows]),
            restored_at=moments(history.stop[rows]),
            downtime_h=downtime_h,
            waiting_h=waiting_h,
            labour_h=(downtime_h - waiting_h) * crew,
            cost=lognormal(self.clocks.rng, cost, sigma / 2).round(2),
            meter=history.age[rows],
            failure_mode=self._modes(process),
        )
        known_at_the_end = pl.col("restored_at", "downtime_h", "waiting_h", "labour_h", "cost")
        return events.with_columns(pl.when(pl.Series(finished)).then(known_at_the_end))

    def meters(self, rounds: Floats) -> pl.DataFrame:
        assets, minutes = self._readings(rounds)
        age = self.history.age_at(assets, minutes)
        starts = np.floor(age * self.clocks.starts_per_h[assets] + 1e-6)
        meters = self._frame(assets, read_at=moments(minutes), meter=age, unit="h", starts=starts)
        return meters.drop("asset_type")

    def measurements(self, drifting: Drifting, rounds: Floats) -> pl.DataFrame:
        drift = drifting.drift
        assets, minutes = self._readings(rounds)
        used, life = self._path(drifting, assets, minutes)
        rising = drift.limit > drift.start
        return self._frame(
            assets,
            parameter=drift.parameter,
            measured_at=moments(minutes),
            value=_value(drift, used / life) + self.clocks.rng.normal(0, drift.noise, len(assets)),
            lower_limit=np.full(len(assets), np.nan if rising else float(drift.limit)),
            upper_limit=np.full(len(assets), float(drift.limit) if rising else np.nan),
        ).drop("asset_type")

    def true_drift(self, drifting: Drifting) -> pl.DataFrame:
        used, life = self._path(drifting, self.watched, self.clocks.end[self.watched])
        value = _value(drifting.drift, used / life)
        return self._frame(self.watched, parameter=drifting.drift.parameter, value=value, left_h=life - used)

    def true_assets(self) -> pl.DataFrame:
        history, rows, assets = self.history, self.logged, self.watched
        start, end = self.watched_from[assets], self.clocks.end[assets]
        age_from, age_to = history.age_at(assets, start), history.age_at(assets, end)
        failed = np.array([job.kind == "failure" for job in self.jobs], bool)[history.process[rows]]
        down_h = (np.minimum(history.stop, self.clocks.end[history.asset]) - history.start)[rows] / 60

        def total(values: Floats) -> Floats:
            return np.bincount(history.asset[rows], values, len(self.clocks.end))[assets].astype(float)

        return self._frame(
            assets,
            level=self.clocks.level[assets],
            watched_from=moments(start),
            watched_to=moments(end),
            age_from=age_from,
            age_to=age_to,
            running_h=age_to - age_from,
            failures=pl.Series(total(failed.astype(float)), dtype=pl.Int64),
            repair_downtime_h=total(down_h * failed),
            planned_downtime_h=total(down_h * ~failed),
        )

    def _frame(self, assets: Rows, **columns: pl.Series | Floats | str) -> pl.DataFrame:
        ids = pl.Series(self.clocks.asset_ids).gather(assets)
        series = {
            name: _texts([values], np.zeros_like(assets)) if isinstance(values, str) else values
            for name, values in {"asset_id": ids, "asset_type": self.asset_type, **columns}.items()
        }
        return pl.DataFrame(series, nan_to_null=True)

    def _modes(self, process: Rows) -> pl.Series:
        choices = [job.modes or (None,) for job in self.jobs]
        counts = np.array([len(modes) for modes in choices], np.intp)
        picks = (np.cumsum(counts) - counts)[process] + self.clocks.rng.integers(counts[process])
        return _texts([mode for modes in choices for mode in modes], picks)

    def _readings(self, rounds: Floats) -> tuple[Rows, Floats]:
        """Each asset is read on every round inside its window, and at both ends of that."""
        start, end = self.watched_from[self.watched, None], self.clocks.end[self.watched, None]
        minutes = np.clip(rounds, start, end)
        new = np.diff(minutes, prepend=-np.inf) > 0
        return self.watched[np.nonzero(new)[0]], minutes[new]

    def _path(self, drifting: Drifting, assets: Rows, minutes: Floats) -> tuple[Floats, Floats]:
        """The running hours since the renewal, and the whole length of that life."""
        paths = np.concatenate(drifting.paths)
        asset, renewed_at, age, life = paths[np.argsort(paths[:, 0], kind="stable")].T
        path = latest(asset.astype(np.intp), renewed_at, assets, minutes)
        return self.history.age_at(assets, minutes) - age[path], life[path]


def _texts(values: list[str | None], picks: Rows) -> pl.Series:
    return pl.Series(values, dtype=pl.String).gather(picks)


def _value(drift: Drift, share_of_life: Floats) -> Floats:
    return drift.start + (drift.limit - drift.start) * share_of_life
