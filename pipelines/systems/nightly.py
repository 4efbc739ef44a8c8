"""Evaluates each [[system]] into the warehouse. One that lacks data gets a status and a note."""

import json
from collections.abc import Sequence
from typing import Any

import polars as pl

from connectors.errors import InputError
from connectors.notes import N_, Note
from connectors.warehouse.writer import Writer
from estimators.systems.exact import ExactSystem, Outcome
from estimators.systems.structure import Block, Network, NoExactAnswerError, Part, SystemModelError, blocks_of
from pipelines.calc.field_data import FieldData
from pipelines.settings.systems import SystemDefinition
from pipelines.systems.assembly import Assembly
from pipelines.systems.model import Model

Row = dict[str, Any]

DEFAULT_MISSION = 720.0
_HOURS_A_YEAR = 8766
_REASONS = {
    "unknown_block": N_(
        'The system "{system}" is not evaluated: the records have no one series named {names}.'
    ),
    "no_failures": N_(
        'The system "{system}" is not evaluated: there is no failure rate or life law yet for {names}.'
    ),
    "mixed_units": N_(
        'The system "{system}" is not evaluated: its blocks count use in different units ({names}).'
    ),
    "unsuitable": N_(
        'The system "{system}" is not evaluated: the records do not suit the definition of {names}.'
    ),
    "not_exact": N_(
        'The system "{system}" has no exact answer because of {names}. Use fieldrel calc simulate.'
    ),
    "no_repair_times": N_('The system "{system}" has no availability: repair times are missing for {names}.'),
}


class _GapError(Exception):
    """Its arguments are a status and the names at fault."""


def evaluate_systems(warehouse: Writer, definitions: Sequence[SystemDefinition]) -> None:
    field = FieldData(warehouse)
    tables: dict[str, list[Row]] = {"systems": [], "system_blocks": []}
    notes = []
    for position, definition in enumerate(definitions, 1):
        row: Row = {"system": definition.name, "position": position, "status": "ok"}
        row["diagram"] = json.dumps(_tree(Model.alone(definition).assemble().system), ensure_ascii=False)
        try:
            _evaluate(_model(definition, field), row, tables["system_blocks"])
        except (_GapError, SystemModelError) as gap:
            status, names = _status(gap)
            listed = ", ".join(dict.fromkeys(names[:10])) + ("…" if names[10:] else "")
            note = Note(
                f"system_{status}", "warning", _REASONS[status], {"system": definition.name, "names": listed}
            )
            row |= {"status": status, "reason": note.message, "template": note.template}
            row["parameters"] = json.dumps(note.parameters, ensure_ascii=False)
            notes.append(note)
        tables["systems"].append(row)
    for table, rows in tables.items():
        warehouse.connection.execute(f"DELETE FROM {table}")
        if rows:
            warehouse.append(table, pl.from_dicts(rows, infer_schema_length=None))
    warehouse.add_notes(notes)


def _status(gap: Exception) -> tuple[str, list[str]]:
    if isinstance(gap, SystemModelError):
        return "not_exact" if isinstance(gap, NoExactAnswerError) else "unsuitable", [gap.column]
    return gap.args[0], gap.args[1]


def _model(definition: SystemDefinition, field: FieldData) -> Model:
    gaps: dict[str, list[str]] = {}
    units = {definition.unit}
    for entry in definition.blocks.values():
        if entry.field:
            status = "unknown_block"
            try:
                series = field.series(entry.field)
                status = "no_failures"
                series.rate()
                for wanted, law in ((entry.life, series.life_law), (entry.repair, series.repair_law)):
                    if wanted == "fitted":
                        law()
                units.add(series.unit)
            except InputError:
                gaps.setdefault(status, []).append(entry.field)
    if gaps:
        raise _GapError(*next(iter(gaps.items())))
    if len(named := sorted(filter(None, units))) > 1:
        raise _GapError("mixed_units", named)
    return Model.from_field(definition, field)


def _evaluate(model: Model, row: Row, blocks: list[Row]) -> None:
    """Fills `row` as it goes, so that P(t) stays where only the availability cannot be had."""
    assembly = model.assemble()
    system, time = ExactSystem(assembly.system), model.definition.time or DEFAULT_MISSION
    mission, long_run = system.mission(time), None
    row |= {"unit": model.unit or "h", "mission": time, "reliability": mission.up, "mttf": system.mttf()}
    try:
        long_run = system.long_run()
    finally:
        blocks += _block_rows(model, assembly, mission, long_run)
    if long_run is None:
        if lacking := [assembly.origin[block] for block in system.blocks if block.life and not block.repair]:
            raise _GapError("no_repair_times", lacking)
        return
    row |= {"availability": long_run.up, "downtime_h_per_year": long_run.down * _HOURS_A_YEAR}
    row["mtbf"] = long_run.up / long_run.stoppage_rate if long_run.stoppage_rate else None
    if model.series and not any(model.definition.blocks[name].life for name in model.series):
        for end, key in enumerate(("downtime_h_per_year_lo", "downtime_h_per_year_hi")):
            bound = ExactSystem(model.assemble(rate_end=end).system).long_run()
            row[key] = bound and bound.down * _HOURS_A_YEAR


def _block_rows(model: Model, assembly: Assembly, mission: Outcome, long_run: Outcome | None) -> list[Row]:
    in_mission = {each.part: each for each in mission.blocks}
    rows = []
    for rank, each in enumerate((long_run or mission).blocks, 1):
        timed = in_mission[each.part]
        row: Row = {"system": model.definition.name, "block": each.part.name, "rank": rank}
        row |= {
            "reliability": 1 - timed.down,
            "failure_share": timed.criticality,
            "reliability_gain": timed.gain,
        }
        if long_run:
            row |= {"availability": 1 - each.down, "downtime_share": each.criticality}
            row["saved_h_per_year"] = each.gain * _HOURS_A_YEAR
        used = {model.series.get(assembly.origin.get(block, "")) for block in blocks_of(each.part)}
        if observed := list(filter(None, used)):
            row["failures"] = sum(series.failures for series in observed)
        if len(used) == 1 and observed:
            row |= {key: getattr(observed[0], key) for key in ("asset_type", "component", "asset_id")}
        rows.append(row)
    return rows


def _tree(part: Part) -> Row:
    node: Row = {"name": part.name, "kind": type(part).__name__.lower()}
    if isinstance(part, Block):
        return node
    if isinstance(part, Network):
        node |= {"junctions": part.junctions, "one_way": part.one_way}
    return node | {"need": getattr(part, "need", None), "members": [_tree(member) for member in part.members]}
