"""From a path, folder or glob to the files to read."""

import glob
from collections.abc import Iterator
from pathlib import Path

from connectors.errors import InputError
from connectors.files.formats import EXTENSIONS

_SETTINGS = "fieldrel.toml"
_WAREHOUSE = "fieldrel.duckdb"
# What a run writes beside its warehouse, which may be among the logs.
_RESULTS = ("dashboard", "decisions.json", "recommendations.xlsx", "work_plan.csv")


def find_files(pattern: str, base: Path) -> list[Path]:
    """A file that is named outright is always taken; folders are searched to any depth."""
    path = base / Path(pattern).expanduser()
    try:
        if path.is_file():
            return [path]
        found = set(_in_folder(path) if path.is_dir() else _matching(pattern, base))
    except OSError as error:
        raise InputError(
            str(path), f"It cannot be read: {error.strerror}.", "Check its permissions."
        ) from error
    if found:
        return sorted(found)
    if path.is_dir():
        raise InputError(
            str(path), "The folder holds no file to read.", f"Put {', '.join(EXTENSIONS)} files in it."
        )
    what = "No file matches this pattern." if glob.has_magic(pattern) else "There is no such file or folder."
    raise InputError(str(path), what, "Check the path.")


def _matching(pattern: str, base: Path) -> Iterator[Path]:
    path = Path(pattern).expanduser()
    fixed = next((place for place, part in enumerate(path.parts) if glob.has_magic(part)), None)
    if fixed is None:
        return
    root = base.joinpath(*path.parts[:fixed])
    # Path.glob would match hidden files, and miss files under a closing "**".
    for name in glob.glob(str(Path(*path.parts[fixed:])), root_dir=root, recursive=True):  # noqa: PTH207
        steps = [root / step for step in (Path(name), *Path(name).parents[:-1])]
        if any(_is_skipped(step) for step in steps):
            continue
        if steps[0].is_dir():
            yield from _in_folder(steps[0])
        elif _is_table(steps[0]) or not path.name.endswith("*"):
            yield steps[0]


def _in_folder(folder: Path) -> Iterator[Path]:
    for path in folder.iterdir():
        if _is_skipped(path):
            continue
        if path.is_dir() and not path.is_symlink():
            yield from _in_folder(path)
        elif _is_table(path):
            yield path


def _is_table(path: Path) -> bool:
    return path.suffix.lower() in EXTENSIONS and path.is_file()


def _is_skipped(path: Path) -> bool:
    if path.name.startswith((".", "~$")) or path.name == _SETTINGS:
        return True
    if path.name in _RESULTS and path.with_name(_WAREHOUSE).exists():
        return True
    return path.is_dir() and (path / _WAREHOUSE).exists()
