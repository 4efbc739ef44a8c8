"""Exports of work orders and notifications, where one header may stand for several things."""

from dataclasses import replace

from connectors.raw import RawTable
from connectors.recognition.columns import Samples
from connectors.recognition.headers import Strength, fit
from connectors.recognition.layout import Choice
from connectors.recognition.specs import ColumnSpec, TableSpec
from connectors.recognition.words import any_of


def settle_orders(
    raw: RawTable, spec: TableSpec, samples: Samples, choices: dict[str, Choice], fixed: set[str]
) -> None:
    free = choices.keys() - fixed
    if "event_id" in free:
        _prefer_own_number(spec.columns["event_id"], samples, choices)
    if "description" in free and "asset_id" in choices:
        _prefer_own_text(raw, choices)
    if "restored_at" in free and choices["restored_at"].weak:
        # An order may be closed weeks after the machine ran again.
        closed = any_of("close* закрит* закрыт*").among(samples[choices["restored_at"].headers[0]].words)
        choices["restored_at"] = replace(choices["restored_at"], guessed=closed)
    if "status" in free:
        # Either SAP's system status or its user status may cancel an order.
        others = [h for h in _named(spec.columns["status"], samples, choices) if "status" in samples[h].words]
        choices["status"] = Choice((*choices["status"].headers, *others))


def _named(column: ColumnSpec, samples: Samples, choices: dict[str, Choice]) -> list[str]:
    taken = {header for choice in choices.values() for header in choice.headers}
    fits = {header: fit(column, sample) for header, sample in samples.items() if header not in taken}
    return [header for header, found in fits.items() if found and found.strength <= Strength.NAME]


def _prefer_own_number(column: ColumnSpec, samples: Samples, choices: dict[str, Choice]) -> None:
    """A list of notifications shows their orders too, but some have none and some share one."""

    def is_own(header: str) -> bool:
        return not samples[header].has_gaps and samples[header].cells.is_unique().all()

    if not is_own(choices["event_id"].headers[0]):
        for header in [header for header in _named(column, samples, choices) if is_own(header)][:1]:
            choices["event_id"] = Choice((header,))


def _prefer_own_text(raw: RawTable, choices: dict[str, Choice]) -> None:
    """SAP heads the texts of the order, the equipment and the location alike. Only the first varies."""
    choice, asset = choices["description"], choices["asset_id"].headers[-1]
    if not choice.rivals:
        return
    rows = raw.cells.drop_nulls(asset)
    variety = {h: rows.n_unique([asset, h]) for h in (*choice.headers, *choice.rivals) if h != asset}
    best = max(variety, key=variety.__getitem__)
    rivals = tuple(h for h in variety if h != best and variety[h] == variety[best])
    choices["description"] = replace(choice, headers=(best,), rivals=rivals)
