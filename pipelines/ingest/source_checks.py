"""Settings of a source that cannot stand together. No message quotes a url."""

import re
from collections.abc import Iterable
from pathlib import Path

from connectors.errors import InputError
from connectors.remote.address import Address
from connectors.source import API_SETTINGS, DATABASE_SETTINGS, URL_SETTINGS, Source

# A url given on the command line arrives as a path, with its slashes joined.
_URL_AS_PATH = re.compile(r"(?:^|/)[A-Za-z][\w+]+:/")


def patterns_of(source: Source) -> list[str]:
    return [source.path] if isinstance(source.path, str) else source.path or []


def check_source(source: Source, number: int) -> None:
    where = f'[[source]] "{source.name}"' if source.name else f"[[source]] number {number}"
    patterns = patterns_of(source)
    if source.url is not None:
        if patterns:
            raise InputError(where, "it has both a path and a url.", "Give each its own [[source]].")
        return
    if not patterns or not all(patterns):
        raise InputError(where, "it has no path.", 'Add one, such as path = "logs/*.xlsx", or a url.')
    if any((url := _URL_AS_PATH.search(p)) and not Path(p[: url.end()]).exists() for p in patterns):
        raise InputError(where, "its path is a url.", 'Write it as url = "…" in fieldrel.toml.')
    _refuse(source, URL_SETTINGS, where, "a source with a url")


def check_url_settings(source: Source, address: Address) -> None:
    where = address.label
    if address.is_web:
        _refuse(source, DATABASE_SETTINGS, where, "a database")
        return
    _refuse(source, (*API_SETTINGS, "records"), where, "a web API")
    if not (source.query or "").strip():
        raise InputError(where, "a database needs a query.", 'Add query = "SELECT * FROM work_orders".')
    if source.look_back_days is not None and not source.watermark:
        raise InputError(where, "look_back_days needs a watermark.", "Name that column, or take it out.")


def _refuse(source: Source, names: Iterable[str], where: str, owner: str) -> None:
    for name in names:
        if getattr(source, name) is not None:
            raise InputError(where, f"{name} is a setting of {owner}.", "Take it out.")
