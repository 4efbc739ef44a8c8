"""Which stored export a file is, and what to call it."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path, PurePath

from connectors.store.exports import Export
from connectors.store.keys import IDENTITY, stack

EARLIER = " (earlier version)"
# Starts the location of a database or an API, which is a name and never holds the url.
URL = "url:"


def sheet_label(label: str, sheet: str | None) -> str:
    return label if sheet is None else f'{label}, sheet "{sheet}"'


def labels(locations: Iterable[str]) -> dict[str, str]:
    """Each file's name, with as many of its folders as tell it from the others."""
    endings = {location: _endings(location) for location in locations}
    uses = Counter(ending for own in endings.values() for ending in own)
    return {
        location: next((ending for ending in own if uses[ending] == 1), own[-1])
        for location, own in endings.items()
    }


def _endings(location: str) -> list[str]:
    if location.startswith(URL):
        return [location.removeprefix(URL), location]
    path = PurePath(location)
    parts = path.parts[1:] if path.anchor else path.parts
    return ["/".join(parts[-n:]) for n in range(1, len(parts) + 1)]


def named(name: str, locations: Iterable[str], base: Path) -> list[str]:
    """The locations that a user may mean by a path or a label."""
    locations = list(locations)
    wanted = PurePath(name.removesuffix(EARLIER).partition(', sheet "')[0])
    by_label = [location for location in locations if {name, wanted.as_posix()} & {*_endings(location)}]
    paths = {Path(wanted).resolve(), (base / wanted).resolve()}
    files = [location for location in locations if not location.startswith(URL)]
    return [location for location in files if Path(location).resolve() in paths] or by_label


def predecessors(read: Sequence[Export], stored: Sequence[Export]) -> dict[Export, Export]:
    """The stored export that each one read continues, through any renaming or move."""
    tests: list[Callable[[Export, Export], bool]] = [
        lambda new, old: new.location == old.location and new.version == old.version,
        lambda new, old: new.version == old.version,
        lambda new, old: new.location == old.location,
        _moved_and_changed,
    ]
    found: dict[Export, Export] = {}
    free = list(stored)
    for test in tests:
        for new in read:
            if new not in found and (old := next((old for old in free if test(new, old)), None)):
                found[new] = old
                free.remove(old)
    return found


def _may_have_moved(new: str, old: str) -> bool:
    if new.startswith(URL) or old.startswith(URL):
        return new.startswith(URL) and old.startswith(URL)
    return PurePath(new).name == PurePath(old).name and not Path(old).exists()


def _moved_and_changed(new: Export, old: Export) -> bool:
    """Gone from its old place, and mostly the same records where their dates overlap."""
    if not _may_have_moved(new.location, old.location):
        return False
    for table, identity in IDENTITY.items():
        if new.of(table) and old.of(table):
            ours, theirs = stack(new.of(table), table), stack(old.of(table), table)
            if date := identity.date:
                theirs = theirs.filter(theirs[date] >= ours[date].min()) if ours.height else theirs
            if 2 * theirs.join(ours, on="key", how="semi").height > theirs.height:
                return True
    return False
