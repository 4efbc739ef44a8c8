"""Decide which of our tables an export is, and which of its columns are which."""

from pathlib import PurePath

from connectors.raw import RawTable
from connectors.recognition.by_values import settle
from connectors.recognition.columns import DAY_COLUMNS, Samples, match_columns
from connectors.recognition.errors import unrecognised
from connectors.recognition.headers import fit, is_counter
from connectors.recognition.layout import Choice, Layout
from connectors.recognition.numeric_times import numeric_time
from connectors.recognition.overrides import given_choices, possible_tables
from connectors.recognition.ready import ready_layout
from connectors.recognition.samples import Sample
from connectors.recognition.specs import TableSpec, table_spec
from connectors.recognition.words import Words, any_of, cut, within
from connectors.source import Source
from connectors.tables import READY

# A telling title counts for as much as one telling column.
_TITLE_WEIGHT = 4
_LOG_WORDS = """@failure @stop wo problem issue symptom* cause reason complaint defect* repair*
причин* дефект* ремонт* наряд* зроблено сделано"""


def titles_of(raw: RawTable) -> list[Words]:
    """What the table is called, the most particular name first."""
    return [cut(text) for text in (raw.sheet or "", raw.title, PurePath(raw.name).stem)]


def recognise(raw: RawTable, source: Source) -> Layout:
    specs = possible_tables(raw.where, source)
    given = given_choices(raw, source)
    samples = {column.name: Sample(column) for column in raw.cells}
    ready = [spec for spec in specs if spec.name in READY]
    if source.origin and len(ready) < len(specs):
        # Numbers that count from an origin are dates, and not ages.
        ready = [spec for spec in ready if spec.name == "measurements"]
    specs = [spec for spec in specs if spec.name not in READY]
    titled = _titled_tables(raw, specs)
    layouts = [
        _lay_out(raw, spec, samples, source, given, titled=spec.name in titled or len(specs) == 1)
        for spec in specs
    ]
    others = [_lay_out(raw, spec, samples, source, given, titled=True) for spec in ready]
    if found := ready_layout(raw, samples, source, [*layouts, *others], titled | _titled_tables(raw, ready)):
        if found.missing:
            raise unrecognised(raw.where, found)
        return found
    layouts.sort(key=lambda layout: -_score(layout, titled))
    for layout in layouts:
        if not layout.missing and (len(specs) == 1 or _is_plausible(layout, raw, samples, titled)):
            return layout
    events = next((layout for layout in layouts if layout.spec.name == "events"), layouts[0])
    nearest = layouts[0] if layouts[0].spec.name in titled else events
    times = (nearest.spec.columns[name] for name in nearest.missing if name in DAY_COLUMNS)
    numbers = next((numeric_time(time, map(samples.__getitem__, nearest.unused)) for time in times), None)
    raise unrecognised(raw.where, nearest, numbers.header if numbers else None)


def _titled_tables(raw: RawTable, specs: list[TableSpec]) -> set[str]:
    found = ({str(spec.name) for spec in specs if within(spec.titles, title)} for title in titles_of(raw))
    return next(filter(None, found), set())


def _lay_out(
    raw: RawTable,
    spec: TableSpec,
    samples: Samples,
    source: Source,
    given: dict[str, Choice],
    *,
    titled: bool,
) -> Layout:
    fixed = {*source.columns, *source.constants}
    choices = match_columns(spec, samples, given, fixed)
    if not titled:
        choices = {name: c for name, c in choices.items() if not (c.weak and spec.columns[name].titled)}
    settle(raw, spec, samples, choices, source)
    ordered = {name: choices[name] for name in spec.columns if name in choices}
    headers = tuple(samples)
    counters = tuple(header for header, sample in samples.items() if is_counter(sample))
    return Layout(spec, headers, ordered, source.constants, counters)


def _evidence(layout: Layout) -> float:
    return sum(layout.spec.columns[name].weight for name, choice in layout.choices.items() if not choice.weak)


def _score(layout: Layout, titled: set[str]) -> float:
    return layout.spec.weight + _evidence(layout) + _TITLE_WEIGHT * (layout.spec.name in titled)


def _dates_failures(sample: Sample) -> bool:
    start = table_spec("events").columns["started_at"]
    return any_of("@failure").among(sample.words) and len(sample.cells) > 0 and fit(start, sample) is not None


def _tells_of_work(sample: Sample) -> bool:
    """Whether the column belongs to a log, even one with no dates and one row for each asset."""
    if any_of("per rate last strategy policy group model модель").among(sample.words):
        return False
    named = any_of(_LOG_WORDS).among(sample.words) and not any_of("@cost @money").among(sample.words)
    return named or (not sample.is_number and sample.kind_share(exact=True) >= 0.8)


def _is_plausible(layout: Layout, raw: RawTable, samples: Samples, titled: set[str]) -> bool:
    """Nearly any table has an asset and a date, so having the columns needed is not enough."""
    spec, unused = layout.spec, [samples[header] for header in layout.unused]
    if spec.name == "meters" and any(map(_dates_failures, unused)):
        # A journal read as use alone would lose its failures.
        return False
    if spec.name == "parts" and spec.name not in titled and _evidence(layout) < 2:
        # A log with no date has a description or a component, and a cost, too.
        return not any(any_of("@asset").among(sample.words) for sample in samples.values())
    if spec.name == "events" and titled == {"meters"} and not _evidence(layout):
        # Nor may days of use pass for failures.
        return any_of("@failure").among(cut(" ".join(layout.headers)))
    if spec.unique:
        key = layout.choices.get(spec.unique)
        if key is None or titled == {spec.name}:
            return True
        is_unique = len(key.headers) > 1 or samples[key.headers[0]].is_unique
        if _evidence(layout) >= _TITLE_WEIGHT:
            return is_unique
        # A log whose date was not recognised must not pass for a register.
        dated = any(
            any_of("date дата when time").among(s.words) or (s.is_date and not s.is_number) for s in unused
        )
        doubtful = [samples[choice.headers[0]] for choice in layout.choices.values() if choice.weak]
        if any(map(_tells_of_work, [*unused, *doubtful])):
            return False
        return is_unique and not (titled or dated or key.guessed) and (_evidence(layout) > 0 or not key.weak)
    if spec.unlike and spec.name not in titled and not (layout.has("kind") or layout.has("downtime_h")):
        words = [*titles_of(raw), *(sample.words for sample in unused if sample.is_number)]
        measured = sum(sample.is_number and sample.cells.str.contains(r"\d[.,]\d").any() for sample in unused)
        return not any(map(any_of(spec.unlike).among, words)) and (measured < 2 or _evidence(layout) > 0)
    return True
