"""Recognise the tables that hold figures ready for analysis: lifetimes, histories and measurements."""

from collections.abc import Sequence
from dataclasses import replace

from connectors.raw import RawTable
from connectors.recognition.columns import Samples
from connectors.recognition.layout import Choice, Layout
from connectors.recognition.lives import choose_lives, is_named
from connectors.recognition.measurements import is_measured, with_values
from connectors.recognition.samples import share
from connectors.recognition.statuses import read_statuses
from connectors.recognition.units import unit_in_cell
from connectors.source import Source
from connectors.tables import READY

_STATUS = {"lifetimes": "failed", "histories": "kind"}
_MOST_STATUSES = 30


def ready_layout(
    raw: RawTable, samples: Samples, source: Source, layouts: Sequence[Layout], titled: set[str]
) -> Layout | None:
    """The table's reading as one of these, if it is one or the settings leave no other."""
    fixed = {*source.columns, *source.constants}
    by_name: dict[str, Layout] = {layout.spec.name: layout for layout in layouts}
    for table, name in _STATUS.items():
        if table in by_name:
            layout = _with_unit(samples, by_name[table], fixed)
            by_name[table] = layout if name in fixed else _with_status(samples, source, layout, name)
    if "measurements" in by_name:
        by_name["measurements"] = with_values(raw, samples, by_name["measurements"], fixed)
    lives, repairs, measured = map(by_name.get, READY)
    has_status = any(name in by_name[table].choices for table, name in _STATUS.items() if table in by_name)
    if (
        measured
        and (is_named(measured, "parameter", "value") or not has_status or measured.has("measured_at"))
        and not (lives and is_named(lives, "time") and any(map(lives.has, ("entry", "time_upper"))))
        and is_measured(measured, samples, by_name, titled)
    ):
        return measured
    register = "assets" in titled
    if lives and repairs and (found := choose_lives(raw, samples, source, lives, repairs, register=register)):
        return found
    if all(table in READY for table in by_name):
        return min(by_name.values(), key=lambda layout: len(layout.missing))
    return None


def _with_unit(samples: Samples, layout: Layout, fixed: set[str]) -> Layout:
    """ "Unit" names a machine as often as a unit of measure."""
    choices = dict(layout.choices)
    if "unit" in choices and "unit" not in fixed and not layout.has("asset_id"):
        sample = samples[choices["unit"].headers[0]]
        names = [
            cell
            for cell in sample.cells.unique()
            if not (cell.isalpha() and (unit_in_cell(cell) or "cycle" in cell))
        ]
        if len(names) > 1 or any(character.isdigit() for name in names for character in name):
            taken = choices.pop("unit")
            if "asset_id" in layout.spec.columns and "asset_id" not in fixed:
                choices["asset_id"] = replace(taken, weak=True)
    return replace(layout, choices=choices)


def _with_status(samples: Samples, source: Source, layout: Layout, name: str) -> Layout:
    """A status column is known by its cells, since "Event", "Type" and "Failure" may head anything."""

    def known(header: str, *, words_only: bool) -> float:
        cells = samples[header].cells
        if cells.n_unique() > _MOST_STATUSES:
            return 0
        said = read_statuses(cells.alias(header), source.kinds)
        return share(said.is_not_null() & ~(said.is_in(["yes", "no"]) & words_only))

    choices = dict(layout.choices)
    named = choices.pop(name, None)
    if named and (is_named(layout, name) or known(named.headers[0], words_only=False) >= 0.5):
        return layout
    loose = [c.headers[0] for key, c in choices.items() if key == "asset_type" and c.weak]
    for header in [*layout.unused, *loose]:
        if known(header, words_only=True) >= 0.8:
            choices = {key: choice for key, choice in choices.items() if header not in choice.headers}
            return replace(layout, choices={**choices, name: Choice((header,))})
    # Statuses that cannot be read must be rejected, and not all pass for failures.
    if named and samples[named.headers[0]].words not in (("type",), ("тип",), ("вид",), ("category",)):
        return layout
    return replace(layout, choices=choices)
