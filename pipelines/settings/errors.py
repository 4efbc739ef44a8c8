"""Pydantic's complaints about the settings, put as where, what and how to mend it."""

import json
import re
from collections.abc import Sequence
from datetime import date, time
from typing import Any, get_args

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from connectors.errors import InputError
from connectors.source import Source
from pipelines.settings import Settings
from pipelines.settings.values import suggest

Place = tuple[str | int, ...]

_EXPECTED = {
    "string": "text in quotes",
    "int": "a whole number",
    "float": "a number",
    "finite": "a finite number",
    "bool": "true or false",
    "list": "a list in [brackets]",
    "dict": "a table of name = value",
    "model": "a table of name = value",
}


def explain(error: ValidationError, values: dict[str, Any], file: str, text: str) -> InputError:
    """Explain the first setting at fault. Of a union's complaints, those that got furthest count."""
    faults = [(_place(fault["loc"], values), fault) for fault in error.errors()]
    first = faults[0][0]
    place = max((other for other, _ in faults if other[: len(first)] == first), key=len)
    what, mend = _describe(place, [fault for other, fault in faults if other == place])
    return InputError(_where(file, text, place), what, mend)


def _place(location: Place, values: Any) -> Place:
    """The keys that lead to the fault, without the names that pydantic gives a union's members."""
    place = []
    for step in location:
        if (isinstance(values, dict) and step in values) or (
            isinstance(values, list) and isinstance(step, int)
        ):
            place.append(step)
            values = values[step]  # type: ignore[index]
    return tuple(place)


def _where(file: str, text: str, place: Place) -> str:
    key = next((step for step in reversed(place) if isinstance(step, str)), "")
    starts = re.compile(rf"""\s*\[*(?:[\w."]+\.)?["']?{re.escape(key)}["']?\s*[=\]]""")
    lines = [number for number, line in enumerate(text.split("\n"), 1) if starts.match(line)]
    parts = [file, f"line {lines[0]}"] if len(lines) == 1 else [file]
    if len(place) > 2:
        parts.append(
            f"[[{place[0]}]] {place[1] + 1}" if isinstance(place[1], int) else f'[{place[0]}."{place[1]}"]'
        )
    return ", ".join(parts)


def _describe(place: Place, faults: Sequence[ErrorDetails]) -> tuple[str, str]:
    fault = faults[0]
    keys = [step for step in place if isinstance(step, str)]
    name = keys[-1] if keys else "it"
    if fault["type"] == "extra_forbidden":
        return f'there is no setting "{name}" here.', _mend_unknown(name, _model_at(keys[:-1]))
    if fault["type"] == "missing":
        return f'"{fault["loc"][-1]}" is missing.', "Add it."
    if place == ("source",):
        return "source is not a list of tables.", "Start each source with [[source]], in double brackets."
    what = f"{name} cannot be {_shown(fault['input'])}."
    if fault["loc"][-1] == "[key]":
        what = f'"{name}" is not a valid name in {keys[-2]}.'
    if own := [each for each in faults if each["type"] == "value_error"]:
        return what, str(own[0]["ctx"]["error"])
    choices = [
        word for each in faults for word in re.findall("'(.*?)'", each.get("ctx", {}).get("expected", ""))
    ]
    expected = " or ".join(dict.fromkeys(_expected(each) for each in faults))
    return what, f"{suggest(str(fault['input']), choices)}Give {expected}."


def _expected(fault: ErrorDetails) -> str:
    fallback = fault["msg"].removeprefix("Input should be ").replace("'", '"')
    if fault["type"].startswith(("greater", "less")):
        return f"a number {fallback}"
    return _EXPECTED.get(fault["type"].partition("_")[0], fallback)


def _shown(value: object) -> str:
    if isinstance(value, date | time):
        return value.isoformat()
    return "a table" if isinstance(value, dict) else json.dumps(value, ensure_ascii=False, default=str)


def _model_at(keys: Sequence[str]) -> type[BaseModel]:
    model: type[BaseModel] = Settings
    for key in keys:
        if field := model.model_fields.get(key):
            kinds = (field.annotation, *get_args(field.annotation))
            model = next((k for k in kinds if isinstance(k, type) and issubclass(k, BaseModel)), model)
    return model


def _mend_unknown(name: str, model: type[BaseModel]) -> str:
    if name in Settings.model_fields:
        return "It belongs at the top of the file, above the first heading in [brackets]."
    if name in Source.model_fields:
        return "It belongs to a source: put it under a [[source]] heading" + (
            f", as [source.{name}]." if isinstance(Source.model_fields[name].default, dict) else "."
        )
    return f"{suggest(name, model.model_fields)}The settings here are {', '.join(model.model_fields)}."
