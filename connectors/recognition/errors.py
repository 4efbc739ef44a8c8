"""The failure to tell what a table is."""

from collections.abc import Iterable
from itertools import islice

from connectors.errors import InputError
from connectors.recognition.layout import Layout
from connectors.recognition.numeric_times import SET_ORIGIN

_MOST_LISTED = 40
_ONE_COLUMN = (
    'If these are the lives of separate items, head it "time". If they are one asset\'s ages at its '
    'failures, head it "age" and set table = "histories" under its [[source]]. Counts of failures per period '
    "are neither, and cannot be read. A log needs a column for asset_id and one for started_at."
)


def quoted(texts: Iterable[str], most: int = _MOST_LISTED) -> str:
    shown = [f'"{text[:80]}"' for text in islice(texts, most + 1)]
    return ", ".join(shown[:most] + ["…"] * (len(shown) > most))


class UnrecognisedTable(InputError):
    """Not a table that we know. `nearest` is the likeliest reading, where there is one."""

    nearest: Layout | None = None


def unrecognised(where: str, nearest: Layout, numbers: str | None = None) -> UnrecognisedTable:
    """`numbers` is a header that names the missing time but holds plain numbers."""
    table, seen = nearest.spec.name, f"The headers are {quoted(nearest.headers)}."
    if numbers:
        what, mend = f'the times in "{numbers}" are plain numbers, and not dates. {seen}', SET_ORIGIN
    elif len(nearest.headers) == 1 and table == "events":
        what = f"nothing says what its only column, {quoted(nearest.headers)}, holds."
        mend = _ONE_COLUMN
    elif nearest.missing:
        lines = "".join(f'\n{name} = "its header"' for name in nearest.missing)
        what = f"no column was recognised as {' or as '.join(nearest.missing)}. {seen}"
        mend = (
            f'If this is a table of {table}, write in fieldrel.toml, under its [[source]]:\ntable = "{table}"'
        )
        mend += f"\n[source.columns]{lines}"
    else:
        what = f"this does not look like a table of {table}, or like any other that fieldrel reads. {seen}"
        mend = f'If it is one, write table = "{table}" under its [[source]] in fieldrel.toml.'
    error = UnrecognisedTable(where, what, mend)
    error.nearest = nearest
    return error
