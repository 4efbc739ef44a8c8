"""The figures, tables and charts of `fieldrel calc system`."""

from collections import Counter
from typing import TYPE_CHECKING

import numpy as np

from connectors.errors import InputError
from estimators.systems.exact import ExactSystem, Outcome
from estimators.systems.structure import NoExactAnswerError, walk
from pipelines.calc.report import Report
from pipelines.systems.model import Model

if TYPE_CHECKING:
    from dashboards.calc_plots import CalcChart

_BARS = 30
_SIMULATE = "Use `fieldrel calc simulate`"


class SystemAnswer:
    def __init__(self, model: Model, time: float | None) -> None:
        self._model, self._time, self._assembly = model, time, model.assemble()
        self._report = Report(model.definition.name)
        try:
            self._system = ExactSystem(self._assembly.system)
        except NoExactAnswerError as error:
            raise InputError(model.definition.name, str(error), f"{_SIMULATE}.") from None
        self._bare = ExactSystem(model.assemble(bare=True).system)
        self._timed = any(block.life for block in self._system.blocks)
        self._mission = self._system.mission(time or 0) if time is not None or not self._timed else None
        self._mttf, self._long_run = self._system.mttf(), None
        try:
            self._long_run = self._system.long_run()
        except NoExactAnswerError as error:
            self._report.remark(f"{error} {_SIMULATE}.")

    def report(self) -> Report:
        report, mission, long_run = self._report, self._mission, self._long_run
        report.add("unit", "Unit", self._model.unit)
        report.add("time", "Time t", self._time)
        report.add(
            "reliability",
            "P(t), with no repair" if self._timed else "Probability of working",
            mission and mission.up,
        )
        report.add("failure_probability", "Probability of failure", mission and mission.down)
        report.add("mttf", "MTTF, with no repair", self._mttf)
        report.add("availability", "Availability", long_run and long_run.up)
        report.add("unavailability", "Unavailability", long_run and long_run.down)
        report.add("mtbf", "MTBF, with repair", long_run and _ratio(long_run.up, long_run.stoppage_rate))
        self._gains()
        self._importance("importance", "Weakest blocks over the mission", mission)
        self._importance("availability_importance", "Weakest blocks for availability", long_run)
        self._remarks()
        return report

    def chart(self, kind: str | None) -> "CalcChart":
        from dashboards.calc_plots import CalcChart, Trace

        span = 3 * self._mttf if self._mttf else 2 * (self._time or 0)
        if kind == "reliability" or (kind is None and self._timed):
            if not (self._timed and span):
                raise InputError(
                    "--chart", "P(t) needs blocks with lives, and a time.", "Draw the importance."
                )
            times = np.linspace(0, max(span, self._time or 0), 151)
            lines = [
                Trace("The system", times, self._system.chances(times)[1]),
                Trace("Without redundancy", times, self._bare.chances(times)[1], "dashed"),
            ]
            return CalcChart(
                f"{self._report.title}: P(t) with no repair",
                f"Time, {self._model.unit or 'your unit'}",
                "P(t)",
                lines,
            )
        bars = [
            Trace(name, [b.part.name for b in worst], [b.criticality for b in worst], "bars")
            for name, outcome in (("Failures in the mission", self._mission), ("Downtime", self._long_run))
            if outcome and (worst := outcome.blocks[:_BARS])
        ]
        if not bars:
            raise InputError("--chart", "importance needs a time.", "Give --time.")
        return CalcChart(
            f"{self._report.title}: the weakest blocks",
            "Block",
            "Share that a perfect block would remove",
            bars,
        )

    def _gains(self) -> None:
        bare, mission = self._bare, self._mission
        redundant = len(bare.blocks) < len(self._system.blocks)
        down, up = bare.chances(self._time or 0)[:, 0].tolist() if mission and redundant else (None, None)
        self._report.add("reliability_without_redundancy", "Without redundancy, P", up)
        self._report.add(
            "failure_gain", "Redundancy divides failure by", mission and _ratio(down, mission.down)
        )
        self._report.add(
            "mttf_gain",
            "Redundancy multiplies MTTF by",
            _ratio(self._mttf, bare.mttf()) if redundant else None,
        )
        plain = bare.long_run() if redundant and self._long_run else None
        gain = plain and self._long_run and _ratio(plain.down, self._long_run.down)
        self._report.add("downtime_gain", "Redundancy divides downtime by", gain)

    def _importance(self, key: str, title: str, outcome: Outcome | None) -> None:
        columns = {"block": "Block", "down": "Down", "birnbaum": "Birnbaum", "criticality": "Criticality"}
        rows = (
            [(b.part.name, b.down, b.birnbaum, b.criticality, b.gain) for b in outcome.blocks]
            if outcome
            else []
        )
        self._report.table(key, title, columns | {"twin_gain": "Gain from a twin"}, rows)

    def _remarks(self) -> None:
        blocks, remark = self._system.blocks, self._report.remark
        if self._mission is None:
            remark("Give --time for P(t).")
        seen = Counter(walk(self._assembly.system))
        if twice := [block.name for block in blocks if seen[block] > 1]:
            remark(f"Taken as one physical block wherever it appears: {', '.join(twice)}.")
        if self._timed and not all(block.life for block in blocks):
            remark("A fixed probability holds at every time, and is also that block's availability.")
        lacking = [self._assembly.origin[block] for block in blocks if block.life and not block.repair]
        if lacking and (self._model.series or any(block.repair for block in blocks)):
            remark(
                f"There is no availability, for want of repair times: {', '.join(dict.fromkeys(lacking))}."
            )


def _ratio(top: float | None, bottom: float | None) -> float | None:
    return top / bottom if top is not None and bottom else None
