"""What recognition makes of each table in the user's files, gathered into sources."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import UTC, date, datetime
from pathlib import Path

from connectors.batch import Batch
from connectors.errors import InputError
from connectors.files.read import read_file
from connectors.raw import RawTable
from connectors.recognition.errors import UnrecognisedTable
from connectors.recognition.layout import Layout
from connectors.recognition.numeric_times import SET_ORIGIN
from connectors.recognition.tables import recognise
from connectors.source import Source
from connectors.tidy.convert import tidy


@dataclass(frozen=True)
class Found:
    """One table of one file. `alone` says that the file has no other."""

    path: Path
    raw: RawTable
    layout: Layout | None
    result: Batch | InputError
    alone: bool


@dataclass
class Group:
    """Tables that are read alike, and so share a [[source]]."""

    tables: list[Found] = field(default_factory=list)

    @property
    def layout(self) -> Layout | None:
        return self.tables[0].layout

    @property
    def batches(self) -> list[Batch]:
        return [found.result for found in self.tables if isinstance(found.result, Batch)]

    @property
    def errors(self) -> list[InputError]:
        return [found.result for found in self.tables if isinstance(found.result, InputError)]

    @property
    def is_recognised(self) -> bool:
        return self.layout is not None and not isinstance(self.tables[0].result, UnrecognisedTable)

    def kind_counts(self) -> list[tuple[str, str, int]]:
        """The log's words with the kind that each was given, the most frequent first."""
        counts: Counter[tuple[str, str]] = Counter()
        for events in (batch.tables["events"] for batch in self.batches if "events" in batch.tables):
            for text, kind, count in (
                events.drop_nulls("kind_text").group_by("kind_text", "kind").len().iter_rows()
            ):
                counts[text, kind] += count
        return sorted(
            ((text, kind, count) for (text, kind), count in counts.items()), key=lambda row: (-row[2], row)
        )

    def reads_the_same(self, source: Source) -> bool:
        for found in self.tables:
            if isinstance(found.result, Batch):
                again, tables = _tidied(found.raw, source), found.result.tables
                if isinstance(again, InputError) or again.tables.keys() != tables.keys():
                    return False
                if not all(rows.equals(again.tables[name]) for name, rows in tables.items()):
                    return False
        return True


def survey(files: Iterable[Path]) -> list[Group]:
    groups: dict[object, Group] = {}
    for path in files:
        for found in _tables_in(path):
            layout = found.layout
            reading = layout and (layout.spec.name, tuple(layout.choices.items()), tuple(layout.missing))
            # A list of sheets holds for every file of a source, so a workbook of several is kept apart.
            key = (reading, isinstance(found.result, UnrecognisedTable), None if found.alone else path)
            groups.setdefault(key, Group()).tables.append(found)
    return sorted(groups.values(), key=lambda group: not group.is_recognised)


def _tables_in(path: Path) -> list[Found]:
    raws = (
        [raw for raw in read_file(path, Source()) if not raw.cells.is_empty()] if path.stat().st_size else []
    )
    tables = []
    for raw in raws:
        try:
            layout: Layout | None = recognise(raw, Source())
        except UnrecognisedTable as error:
            layout = _but_for_origin(raw) if error.mend == SET_ORIGIN else error.nearest
        tables.append(Found(path, raw, layout, _tidied(raw, Source()), alone=len(raws) == 1))
    return tables


def _but_for_origin(raw: RawTable) -> Layout | None:
    """The columns as they will be read once the user has said what the times count from."""
    try:
        return recognise(raw, Source(origin=date(2000, 1, 1), time_unit="d"))
    except UnrecognisedTable as error:
        return error.nearest


def _tidied(raw: RawTable, source: Source) -> Batch | InputError:
    try:
        return tidy(raw, source, timezone="UTC", now=datetime.now(UTC))
    except InputError as error:
        return error
