"""Which sheets of a workbook to read."""

import polars as pl

from connectors.errors import InputError
from connectors.files.grid import Grid
from connectors.source import Source


def chosen_sheets(names: list[str], source: Source, where: str) -> list[str]:
    if source.sheet is None:
        return names
    loosely = {name.strip().casefold(): name for name in names}
    chosen = []
    for wanted in [source.sheet] if isinstance(source.sheet, str) else source.sheet:
        name = wanted if wanted in names else loosely.get(wanted.strip().casefold())
        if name is None:
            listed = ", ".join(f'"{name}"' for name in names)
            raise InputError(where, f'There is no sheet "{wanted}".', f"Set sheet to one of {listed}.")
        chosen.append(name)
    return list(dict.fromkeys(chosen))


def is_alike(one: pl.DataFrame, other: pl.DataFrame) -> bool:
    """Whether two sheets are of one form: they share most of their headers."""
    own, others = ({name.casefold() for name in cells.columns} for cells in (one, other))
    return 2 * len(own & others) > len(own | others)


def chosen_grids(grids: list[Grid], source: Source, where: str) -> list[Grid]:
    if source.sheet is None:
        return grids
    by_name = {grid.sheet or "": grid for grid in grids}
    return [by_name[name] for name in chosen_sheets(list(by_name), source, where)]
