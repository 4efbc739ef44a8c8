"""Times written as plain numbers: spreadsheet serials, Unix times, and times since an origin."""

from collections.abc import Iterable

import polars as pl

from connectors.recognition.columns import Samples
from connectors.recognition.headers import beside, is_ruled_out
from connectors.recognition.layout import Choice
from connectors.recognition.samples import Sample, share
from connectors.recognition.specs import ColumnSpec, TableSpec
from connectors.recognition.units import stated_unit, unit_words
from connectors.recognition.words import whole
from connectors.values.moments import parse_moments

PLAIN_NUMBER = r"^[-+]?\d+([.,]\d+)?([eE][-+]?\d+)?$"
SET_ORIGIN = (
    "If they count time since some moment, write that moment and the unit under its [[source]] in "
    'fieldrel.toml, such as origin = 2024-03-30 and time_unit = "d" (or "s", "min", "h").'
)
_TIMES = ("started_at", "read_at", "restored_at")


def is_numeric(cells: pl.Series) -> bool:
    return share(cells.drop_nulls().str.contains(PLAIN_NUMBER)) > 0.5


def are_serials(sample: Sample) -> bool:
    """Whether the numbers are dates. Only some hours since an origin stray into the range of serials."""
    at = parse_moments(
        sample.cells.filter(sample.cells.str.contains(r"^[0.,]+$").not_()), timezone="UTC", order="dmy"
    )["at"]
    return not stated_unit(sample.header) and share(at.is_not_null()) >= 0.9


def numeric_time(spec: ColumnSpec, samples: Iterable[Sample]) -> Sample | None:
    """The column of numbers whose header names this time."""
    numeric = [s for s in samples if is_numeric(s.cells) and not is_ruled_out(spec, s)]
    spare = f"{beside(spec)} {unit_words()} since elapsed relative offset"
    named = (s for phrase in (*spec.names, *spec.weak) for s in numeric if whole([phrase], s.words, spare))
    return next(named, None)


def find_numeric_times(
    spec: TableSpec, samples: Samples, choices: dict[str, Choice], fixed: set[str], *, relative: bool
) -> None:
    for name in _TIMES:
        if name in spec.columns and name not in fixed | choices.keys():
            taken = {header for choice in choices.values() for header in choice.headers}
            free = (sample for header, sample in samples.items() if header not in taken)
            found = numeric_time(spec.columns[name], free)
            if found and (relative or are_serials(found)):
                choices[name] = Choice((found.header,))
