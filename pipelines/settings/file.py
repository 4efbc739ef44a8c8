"""Reading fieldrel.toml, however it was saved, and saying what is wrong with it."""

import codecs
import re
import tomllib
from contextlib import suppress
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from connectors.errors import InputError
from connectors.source import Source
from pipelines.settings import Settings
from pipelines.settings.errors import explain

_POSITION = re.compile(r"(.*) \(at (?:line (\d+), column \d+|end of document)\)", re.DOTALL)
_ESCAPE_MEND = (
    r"Between double quotes a backslash starts an escape. Write a path in single quotes, "
    r"'C:\logs\pumps.csv', or with forward slashes."
)


def read_toml_values(path: Path) -> tuple[dict[str, Any], str]:
    """The file's values, and its text."""
    text = _read(path)
    try:
        return tomllib.loads(text), text
    except tomllib.TOMLDecodeError as error:
        raise _syntax_error(path, text, str(error)) from None


def load_settings(path: Path) -> Settings:
    values, text = read_toml_values(path)
    settings = check_settings(values, str(path), text)
    for number, source in enumerate(settings.source, 1):
        _check_source(source, f"{path}, [[source]] {number}")
    if settings.system:
        from pipelines.systems.model import check_systems  # slow to import

        check_systems(settings.system, str(path))
    return settings


def salvage_settings(path: Path) -> Settings | None:
    """From a faulty file, the digest and its language, so that someone can be told of the fault."""
    with suppress(InputError, ValueError):
        values = tomllib.loads(_read(path))
        language = "uk" if values.get("language") == "uk" else "en"
        return (
            Settings.model_validate({"digest": values["digest"], "language": language})
            if "digest" in values
            else None
        )
    return None


def check_settings(values: dict[str, Any], where: str, text: str = "") -> Settings:
    try:
        return Settings.model_validate(values)
    except ValidationError as error:
        raise explain(error, values, where, text) from None


def _read(path: Path) -> str:
    try:
        data = path.read_bytes()
    except FileNotFoundError:
        raise InputError(
            str(path), "there is no such file.", "Check the path, or write one with `fieldrel init`."
        ) from None
    except (PermissionError, IsADirectoryError, NotADirectoryError) as error:
        raise InputError(
            str(path), f"it cannot be read ({error.strerror}).", "Check the path and its permissions."
        ) from None
    try:
        return _decode(data).replace("\r\n", "\n").replace("\r", "\n")
    except UnicodeDecodeError:
        raise InputError(
            str(path),
            "its text is not UTF-8, and its encoding cannot be told for certain.",
            "Save it again with the encoding UTF-8 (in Notepad: File, Save as, Encoding).",
        ) from None


def _decode(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16")
    if b"\0" in data[:2]:
        return data.decode("utf-16-be" if data[0] == 0 else "utf-16-le")
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        # Cyrillic comes in whole words; a Western code page read this way mixes it into Latin ones.
        text = data.decode("cp1251")
        if len(re.findall("[А-яІіЇїЄє]{2}", text)) > len(re.findall("[A-Za-z][А-я]|[А-я][A-Za-z]", text)):
            return text
        raise


def _syntax_error(path: Path, text: str, message: str) -> InputError:
    lines = text.rstrip().split("\n")
    position = _POSITION.fullmatch(message)
    number = min(int(position[2]), len(lines)) if position and position[2] else len(lines)
    problem = position[1] if position else message
    return InputError(
        f"{path}, line {number}",
        f"this is not valid TOML ({problem[:1].lower()}{problem[1:]}).",
        _syntax_mend(lines[number - 1], problem),
    )


def _syntax_mend(line: str, problem: str) -> str:
    if "\\" in line and '"' in line:
        return _ESCAPE_MEND
    if "overwrite" in problem or "twice" in problem:
        return "Give each setting once, and start each source with [[source]], in double brackets."
    if re.search(r"[=\[,]\s*[“”„«‘’]", line):
        return 'Use straight quotes ("), not the curly ones of a word processor.'
    if re.search(r"=\s*\d+[./-]\d+[./-]\d+", line):
        return "Write a date that exists, year first, such as 2026-01-31."
    if re.search(r"=\s*\d+,\d", line):
        return "Write a number with a decimal point, such as 7.5."
    return 'Write each setting as name = "value", with text in quotes and every quote and bracket closed.'


def _check_source(source: Source, where: str) -> None:
    # "logs\new.csv" is valid TOML, but holds a line break.
    for path in [source.path] if isinstance(source.path, str) else source.path or []:
        if re.search(r"[\x00-\x1f]", path):
            raise InputError(where, f"the path {path!r} holds a control character.", _ESCAPE_MEND)
    if source.timezone is not None:
        check_settings({"timezone": source.timezone}, where)
