"""The causes of stoppages. Each knows, for every asset of a type, when it is next due."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from data_samples.simulator.clocks import DAY, Clocks, Rows, lognormal, minute_of
from data_samples.simulator.intensities import Floats
from data_samples.simulator.plant import AssetType, Component, Drift, Flow, Incident, Routine, Work

_MID_JULY = 196 * DAY
_YEAR = 365.2425 * DAY


@dataclass(frozen=True)
class Job:
    """What the log says of a process's events."""

    kind: str
    work: Work
    component: str | None = None
    modes: tuple[str, ...] = ()
    routine: str | None = None


class Process:
    """On its own, a job that is done once each time that it is made due."""

    on_calendar = False  # `due` is a minute rather than an age

    def __init__(self, clocks: Clocks, job: Job) -> None:
        self.clocks = clocks
        self.job = job
        self.due = np.full(len(clocks.asset_ids), np.inf)
        self.consequences: list[Callable[[Rows], None]] = []

    def happens(self, rows: Rows) -> NDArray[np.bool_] | bool:
        """Which of the assets that have just come due really stop."""
        return True

    def reschedule(self, rows: Rows) -> None:
        self.due[rows] = np.inf


class Life(Process):
    def __init__(self, clocks: Clocks, part: Component) -> None:
        super().__init__(clocks, Job("failure", part.repair, part.name, part.modes))
        self.shape = part.shape
        self.scale = part.scale * clocks.level ** (-1 / part.shape)
        self.reschedule(clocks.everyone)

    def reschedule(self, rows: Rows) -> None:
        life = self.scale[rows] * self.clocks.rng.weibull(self.shape, len(rows))
        self.due[rows] = self.clocks.age[rows] + life


class Replacement(Process):
    def __init__(self, life: Life, work: Work, at_age: float) -> None:
        super().__init__(life.clocks, Job("replacement", work, life.job.component))
        self.at_age = at_age
        self.reschedule(self.clocks.everyone)
        self.consequences.append(life.reschedule)
        life.consequences.append(self.reschedule)

    def reschedule(self, rows: Rows) -> None:
        self.due[rows] = self.clocks.age[rows] + self.at_age


class Failures(Process):
    """Candidates come at the calendar's peak rate, and are thinned (Lewis and Shedler, 1979)."""

    def __init__(self, clocks: Clocks, flow: Flow) -> None:
        super().__init__(clocks, Job("failure", flow.repair, flow.component, flow.modes))
        self.flow = flow
        self.step_at = minute_of(flow.step[0], clocks.plant.timezone) if flow.step else np.inf
        self.step_factor = flow.step[1] if flow.step else 1.0
        self.peak = max(self.step_factor, 1) * (1 + abs(flow.season))
        self.ticks_per_h = clocks.starts_per_h if flow.clock == "starts" else np.ones_like(self.due)
        self.origin = np.zeros_like(self.due)
        self.count = np.zeros_like(self.due)
        self.reschedule(clocks.everyone)

    def happens(self, rows: Rows) -> NDArray[np.bool_] | bool:
        if not self.flow.step and not self.flow.season:
            return True
        now = self.clocks.now[rows]
        factor = np.where(now >= self.step_at, self.step_factor, 1.0)
        factor *= 1 + self.flow.season * np.cos(2 * np.pi * (now - _MID_JULY) / _YEAR)
        return self.clocks.rng.uniform(0, self.peak, len(rows)) < factor

    def reschedule(self, rows: Rows) -> None:
        self.count[rows] += self.clocks.rng.exponential(size=len(rows)) / (
            self.clocks.level[rows] * self.peak
        )
        ticks = self.flow.intensity.age_at(self.count[rows])
        self.due[rows] = self.origin[rows] + ticks / self.ticks_per_h[rows]

    def restart(self, rows: Rows) -> None:
        self.origin[rows] = self.clocks.age[rows]
        self.count[rows] = 0
        self.reschedule(rows)


class Visits(Process):
    on_calendar = True

    def __init__(self, clocks: Clocks, routine: Routine) -> None:
        super().__init__(clocks, Job(routine.kind, routine.work, routine=routine.name))
        self.routine = routine
        self.due = clocks.born + clocks.rng.uniform(0, routine.every_days * DAY, len(self.due))
        self.defects = Process(clocks, Job("defect", routine.mending, routine=routine.name))
        self.consequences.append(self._find_defects)

    def reschedule(self, rows: Rows) -> None:
        self.due[rows] += self.routine.every_days * DAY

    def _find_defects(self, rows: Rows) -> None:
        found = rows[self.clocks.rng.random(len(rows)) < self.routine.defect_chance]
        self.defects.due[found] = self.clocks.age[found]


class Drifting(Process):
    def __init__(self, clocks: Clocks, drift: Drift) -> None:
        super().__init__(clocks, Job("failure", drift.repair, drift.component, drift.modes))
        self.drift = drift
        self.paths: list[Floats] = []  # rows of asset, minute and age at the renewal, and life
        self.reschedule(clocks.everyone)

    def reschedule(self, rows: Rows) -> None:
        life = lognormal(self.clocks.rng, np.full(len(rows), self.drift.mean_life, float), self.drift.sigma)
        self.due[rows] = self.clocks.age[rows] + life
        self.paths.append(np.column_stack([rows, self.clocks.now[rows], self.clocks.age[rows], life]))


class Scripted(Process):
    on_calendar = True

    def __init__(self, clocks: Clocks, incident: Incident) -> None:
        super().__init__(clocks, Job("failure", incident.repair, incident.component, incident.modes))
        self.due[clocks.asset_ids.index(incident.asset_id)] = minute_of(incident.at, clocks.plant.timezone)


def start_processes(asset_type: AssetType, clocks: Clocks) -> list[Process]:
    """In order of precedence, for those that come due in the same minute."""
    visits = {routine.name: Visits(clocks, routine) for routine in asset_type.routines}
    flows = [Failures(clocks, flow) for flow in asset_type.flows]
    for failures in flows:
        if failures.flow.restarted_by:
            visits[failures.flow.restarted_by].consequences.append(failures.restart)
    lives = [Life(clocks, part) for part in asset_type.components]
    return [
        *(visit.defects for visit in visits.values()),
        *lives,
        *flows,
        *(Drifting(clocks, drift) for drift in asset_type.drifts),
        *(Scripted(clocks, incident) for incident in asset_type.incidents),
        *(
            Replacement(life, part.replacement, part.replace_at)
            for life, part in zip(lives, asset_type.components, strict=True)
            if part.replace_at
        ),
        *visits.values(),
    ]
