"""From the paths and options of a command to the settings of its run."""

import os
from collections.abc import Sequence
from datetime import date, datetime
from pathlib import Path

from connectors.errors import InputError
from connectors.source import Source
from pipelines.settings import DueFrom, Language, Settings
from pipelines.settings.file import check_settings, load_settings, salvage_settings

SETTINGS_NAME = "fieldrel.toml"


def resolve_inputs(
    paths: Sequence[Path],
    *,
    as_of: datetime | date | str | None = None,
    language: Language | None = None,
    due_from: DueFrom | None = None,
) -> tuple[Settings, Path]:
    """The settings with every source in them, and the folder where their relative paths start."""
    if not paths and not Path(SETTINGS_NAME).is_file():
        raise InputError(
            str(Path.cwd()),
            f"no PATH was given, and there is no {SETTINGS_NAME} here.",
            "Name a log or a folder of logs, as in `fieldrel run log.xlsx`, or try `fieldrel demo`.",
        )
    found = list(dict.fromkeys(_meaning(path) for path in paths or [Path(SETTINGS_NAME)]))
    data = [path for path in found if not _is_settings(path)]
    file = _only([path for path in found if _is_settings(path)])
    settings, base = (load_settings(file), file.parent) if file else (Settings(), Path.cwd())
    changes = _options(as_of, language, due_from)
    if data or not settings.source:
        changes["source"] = [*settings.source, Source(name="files", path=[str(p) for p in data or [base]])]
    return settings.model_copy(update=changes), base


def salvage_inputs(paths: Sequence[Path]) -> tuple[Settings | None, Path]:
    """What can still be read of the digest's settings where `resolve_inputs` fails."""
    files = [file for path in paths or [Path(SETTINGS_NAME)] if _is_settings(file := _meaning(path))]
    return (salvage_settings(files[0]), files[0].parent) if files else (None, Path.cwd())


def _meaning(given: Path) -> Path:
    # Links are not followed: latest.csv stays one export, whichever file it points to tonight.
    path = Path(os.path.normpath(given.expanduser().absolute()))
    return path / SETTINGS_NAME if os.path.isfile(path / SETTINGS_NAME) else path  # noqa: PTH113


def _is_settings(path: Path) -> bool:
    return path.suffix.lower() == ".toml"


def _only(files: list[Path]) -> Path | None:
    if len(files) > 1:
        raise InputError(
            " and ".join(map(str, files)),
            "a run takes one file of settings.",
            "Put every [[source]] in one file, or run each with its own --out.",
        )
    return files[0] if files else None


def _options(
    as_of: datetime | date | str | None, language: Language | None, due_from: DueFrom | None
) -> dict[str, object]:
    changes: dict[str, object] = {}
    for name, option, value in (
        ("as_of", "--as-of", as_of),
        ("language", "--lang", language),
        ("due_from", "--due-from", due_from),
    ):
        if value is not None:
            changes[name] = getattr(check_settings({name: value}, option), name)
    return changes
