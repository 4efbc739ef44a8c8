"""Find the column that says whether a record is a start or an end, and what its values mean."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Literal

import polars as pl

from connectors.raw import RawTable
from connectors.recognition.columns import Samples
from connectors.recognition.kinds import known_kind
from connectors.recognition.layout import Choice
from connectors.recognition.words import any_of, cut, load, whole
from connectors.source import Source

# "enter" begins a state: said again before the end, it is the same one. A second "start" is a new event.
Phase = Literal["start", "enter", "end"]

_MOST_VALUES = 30
_MAY_HOLD = (None, "kind", "status", "asset_type", "description", "failure_mode", "is_failure", "unit")
_BARE_LOG_COLUMNS = 4


def _state(text: str) -> str | None:
    words = [word for word in cut(text) if word not in any_of("switch* power* turn* machine")]
    states: dict[str, str] = load("phases")["states"]
    return next((name for name, said in states.items() if len(words) == 1 and words[0] in any_of(said)), None)


def _mark(text: str) -> Phase | None:
    words, vocabulary = cut(text), load("phases")
    marks: tuple[Phase, ...] = ("end", "start")
    for phase in marks:
        rest = tuple(word for word in words if word not in any_of(vocabulary[phase]))
        named = all(word in any_of(f"{vocabulary['subject']} of") for word in rest)
        if rest != words and (named or ((kind := known_kind(" ".join(rest))) and kind.exact)):
            return phase
    return "start" if whole(["@failure"], words) else None


def read_phases(values: list[str], source: Source, *, runs: bool, alarms: bool) -> Mapping[str, Phase]:
    """What each value means. A run begins with switching on, and so does an alarm; a stop ends with it."""
    if source.phases:
        given = {text.casefold(): phase for phase, texts in source.phases.items() for text in texts}
        return {value: given[value.casefold()] for value in values if value.casefold() in given}
    states = {value: _state(value) for value in values}
    meaning: dict[str | None, Phase] = {"on": "enter", "off": "end"}
    if not runs:
        if not (alarms and "off" in states.values()):
            meaning = {"off": "enter", "on": "end"}
        meaning |= {"down": "enter", "up": "end"}
        if not {"off", "down"} & set(states.values()):
            # With no stop to answer, "start" is the start of the event and not of the machine.
            states = {value: state for value, state in states.items() if _mark(value) is None}
    found = {value: meaning.get(states.get(value)) or (None if runs else _mark(value)) for value in values}
    return {value: phase for value, phase in found.items() if phase}


def tells_of_alarms(raw: RawTable, header: str) -> bool:
    """Whether on and off under this header are an alarm's, and not the machine's."""
    alarm = any_of(load("phases")["alarm"])
    return alarm.among(cut(header)) or any(
        whole(["alarm*|тривог*|тревог*"], cut(h), "id code name") for h in raw.cells.columns
    )


def find_phase(
    raw: RawTable,
    samples: Samples,
    choices: dict[str, Choice],
    fixed: set[str],
    source: Source,
    *,
    runs: bool,
) -> None:
    if "phase" in fixed or (not source.phases and _is_whole_record(samples, choices, runs=runs)):
        return
    if runs and source.phases and source.table != "meters":
        return
    for header, sample in samples.items():
        holder = next((name for name, choice in choices.items() if header in choice.headers), None)
        if holder not in _MAY_HOLD or sample.cells.n_unique() > _MOST_VALUES:
            continue
        values, alarms = sample.cells.unique().to_list(), tells_of_alarms(raw, header)
        phases = read_phases(values, source, runs=runs, alarms=alarms)
        if not phases or (runs and alarms):
            continue
        if not source.phases and not _alternates(raw.cells[header], phases, len(samples)):
            continue
        starts = [value for value in values if phases.get(value) != "end"]
        names_kinds = not runs and any(known_kind(value) or len(cut(value)) > 1 for value in starts)
        if holder and holder not in fixed:
            del choices[holder]
        if names_kinds and "kind" not in fixed | choices.keys():
            choices["kind"] = Choice((header,))
        choices["phase"] = Choice((header,))
        if not (runs or source.phases or names_kinds):
            choices["phase"] = replace(choices["phase"], guessed=True)
        return


def _is_whole_record(samples: Samples, choices: dict[str, Choice], *, runs: bool) -> bool:
    """A row with its own end or order number is a whole job, whose status may be "started" or "completed"."""
    if runs:
        causes = any_of("reason cause причин* @failure")
        return "on_at" in choices or any(causes.among(sample.words) for sample in samples.values())
    key = choices.get("event_id")
    is_order = key and any_of("wo order наряд* заказ*").among(samples[key.headers[0]].words)
    return "restored_at" in choices or bool(key and is_order and samples[key.headers[0]].is_unique)


def _alternates(column: pl.Series, phases: Mapping[str, Phase], width: int) -> bool:
    """Starts and ends come in like numbers, unless the log does nothing but poll a state."""
    said = column.drop_nulls().replace_strict(phases, default=None, return_dtype=pl.String)
    ends = int((said == "end").sum())
    starts = said.count() - ends
    polled = "enter" in phases.values() and width <= _BARE_LOG_COLUMNS
    balanced = min(starts, ends) >= (1 if polled else max(1, max(starts, ends) / 2))
    return balanced and said.count() >= len(said) / 4
