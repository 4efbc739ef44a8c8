"""Which sheets of a workbook to read."""

from connectors.errors import InputError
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
