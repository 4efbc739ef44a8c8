"""The notes and rejections that pile up while one table is tidied."""

from collections.abc import Mapping
from string import Formatter

import polars as pl

from connectors.batch import REJECTED
from connectors.notes import Note, Severity
from connectors.raw import RawTable

Parameter = str | int | float
_LONGEST_VALUE = 120


class Findings:
    def __init__(self, raw: RawTable) -> None:
        self._raw = raw
        self._rejected: list[pl.DataFrame] = []
        self.notes: list[Note] = []
        self.rows_joined = 0
        self.kept = pl.repeat(True, raw.cells.height, dtype=pl.Boolean, eager=True)

    def note(self, code: str, severity: Severity, template: str, **parameters: Parameter) -> None:
        self.notes.append(Note(code, severity, template, parameters, self._raw.where))

    def note_rows(
        self,
        rows: pl.Series,
        code: str,
        severity: Severity,
        template: str,
        **parameters: Parameter | pl.Series,
    ) -> None:
        """One note for all these rows, with their {count}, and the first one's {row} and values."""
        found = (rows.fill_null(False) & self.kept).arg_true()
        if len(found):
            first = found[0]
            example = {
                name: str(value[first] or "")[:_LONGEST_VALUE] if isinstance(value, pl.Series) else value
                for name, value in parameters.items()
            }
            self.note(code, severity, template, count=len(found), row=self._raw.rows[first], **example)

    def reject(self, rows: pl.Series, template: str, **parameters: str | pl.Series) -> None:
        """A row keeps the first reason that it is given."""
        rows = rows.fill_null(False) & self.kept
        if not rows.any():
            return
        self.kept = self.kept & ~rows
        values = {
            name: pl.lit(
                value.filter(rows).fill_null("") if isinstance(value, pl.Series) else value
            ).str.head(_LONGEST_VALUE)
            for name, value in parameters.items()
        }
        named = [value.alias(name) for name, value in values.items()]
        cells = self._raw.cells.filter(rows).to_struct().struct.json_encode()
        frame = pl.DataFrame({"source_row": self._raw.rows.filter(rows), "raw": cells}).with_columns(
            reason=_filled(template, values),
            template=pl.lit(template),
            parameters=pl.struct(named).struct.json_encode() if values else pl.lit("{}"),
        )
        self._rejected.append(frame.select(REJECTED.names()).cast(REJECTED))

    def join(self, rows: pl.Series) -> None:
        """These rows have become part of others."""
        self.rows_joined += int((rows & self.kept).sum())
        self.kept = self.kept & ~rows

    @property
    def rejected(self) -> pl.DataFrame:
        return pl.concat([pl.DataFrame(schema=REJECTED), *self._rejected]).sort("source_row")


def _filled(template: str, values: Mapping[str, pl.Expr]) -> pl.Expr:
    pieces = []
    for text, name, _, _ in Formatter().parse(template):
        pieces += [pl.lit(text), values[name]] if name else [pl.lit(text)]
    return pl.concat_str(pieces)
