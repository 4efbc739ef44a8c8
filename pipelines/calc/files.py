"""The tools' small TOML and CSV files, checked against a model."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar, get_args

from pydantic import BaseModel, ConfigDict, ValidationError

from connectors.errors import InputError
from pipelines.settings.file import read_toml_values
from pipelines.settings.values import suggest

if TYPE_CHECKING:
    from connectors.raw import RawTable


class Strict(BaseModel):
    """The base of a file's model. A validator's ValueError is shown as it is worded."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, coerce_numbers_to_str=True)


Model = TypeVar("Model", bound=BaseModel)


def read_toml(path: Path, model: type[Model]) -> Model:
    if not path.expanduser().exists():
        raise InputError(str(path), "there is no such file.", "Check the path.")
    return checked(model, read_toml_values(path.expanduser())[0], str(path))


def read_rows(path: Path, model: type[Model]) -> list[Model]:
    """A model for each row of a table. An empty cell takes the field's default."""
    return table_rows(read_table(path), model)


def read_table(path: Path) -> "RawTable":
    from connectors.files.read import read_file
    from connectors.source import Source
    from pipelines.commands.terminal import complain

    first, *others = read_file(path.expanduser(), Source())
    if others:
        raise InputError(str(path), "it has several sheets.", "Save the one that you mean as a file.")
    for note in first.notes:
        complain(f"{first.where}: {note.message}")
    return first


def table_rows(table: "RawTable", model: type[Model]) -> list[Model]:
    """Headers match in any case, with spaces for underscores. Other columns are text, if allowed."""
    fields = {field.alias or name: field for name, field in model.model_fields.items()}
    columns: dict[str, list[Any]] = {}
    for header in table.cells.columns:
        key = re.sub(r"[\s-]+", "_", header.casefold())
        if key in columns:
            raise InputError(table.where, f'the column "{key}" is there twice.', "Keep one.")
        if key not in fields and model.model_config.get("extra") == "forbid":
            mend = f"{suggest(key, fields)}The columns are {', '.join(fields)}."
            raise InputError(table.where, f'the column "{header}" is not known.', mend)
        kinds = _kinds(fields[key].annotation) if key in fields else set()
        if kinds & {int, float} and str not in kinds:
            columns[key] = number_column(table, header)
        elif bool in kinds:
            columns[key] = _flag_column(table, header)
        else:
            columns[key] = table.cells[header].to_list()
    return [
        checked(
            model,
            {key: cells[index] for key, cells in columns.items() if cells[index] is not None},
            f"{table.where}, row {row}",
        )
        for index, row in enumerate(table.rows)
    ]


def number_column(table: "RawTable", header: str) -> list[float | None]:
    """With either decimal mark. A cell that is neither empty nor a bare number is an error."""
    from connectors.values.ambiguity import AmbiguousValue
    from connectors.values.numbers import decimal_mark, parse_numbers

    text = table.cells[header]
    mark = "." if header in table.typed else decimal_mark([text]) or decimal_mark(table.cells.get_columns())
    try:
        values: list[float | None] = parse_numbers(text, decimal=mark).to_list()
    except AmbiguousValue as error:
        raise InputError(table.where, error.what, "Write it with a decimal point, or with no mark.") from None
    for row, cell, value in zip(table.rows, text, values, strict=True):
        # A unit would be dropped, and "2 h" beside "30 min" misread.
        if cell is not None and (value is None or re.search(r"[^\W\deE]", cell)):
            what = f'"{cell}" in "{header}" is not a number.'
            raise InputError(f"{table.where}, row {row}", what, "Give a number with no unit.")
    return values


def checked(model: type[Model], values: Mapping[str, Any], where: str) -> Model:
    try:
        return model.model_validate(values)
    except ValidationError as error:
        # A misspelt key is also a missing one: name the misspelling.
        fault = min(error.errors(), key=lambda each: (each["type"] != "extra_forbidden", -len(each["loc"])))
    steps = [f"no. {step + 1}" if isinstance(step, int) else step for step in fault["loc"]]
    *parents, key = steps or ["it"]
    if fault["type"] == "value_error":
        raise InputError(", ".join([where, *steps]), str(fault["ctx"]["error"]), "Correct it.")
    where = ", ".join([where, *parents])
    if fault["type"] == "extra_forbidden":
        mend = suggest(key, _keys(model) - {key}) or "Remove it."
        raise InputError(where, f'there is no key "{key}" here.', mend.strip())
    if fault["type"] == "missing":
        raise InputError(where, f'"{key}" is missing.', "Add it.")
    raise InputError(where, f"{key} cannot be {fault['input']!r}.", f"{fault['msg'].replace('Input', 'It')}.")


def _flag_column(table: "RawTable", header: str) -> list[object]:
    from connectors.values.flags import parse_flags

    text = table.cells[header]
    return [cell if flag is None else flag for cell, flag in zip(text, parse_flags(text), strict=True)]


def _kinds(annotation: object) -> set[type]:
    inner = {kind for argument in get_args(annotation) for kind in _kinds(argument)}
    return inner | {annotation} if isinstance(annotation, type) else inner


def _keys(model: type[BaseModel]) -> set[str]:
    models = [model]
    for each in models:
        kinds = {kind for field in each.model_fields.values() for kind in _kinds(field.annotation)}
        models += [kind for kind in kinds if issubclass(kind, BaseModel) and kind not in models]
    return {field.alias or name for each in models for name, field in each.model_fields.items()}
