"""The flags that all tools share, and how a tool refuses its input."""

import math
from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import Annotated, Literal

import typer

from connectors.errors import InputError
from pipelines.commands.terminal import reporting_failure

DEFAULT_OUT = Path("fieldrel-out")
Out = Annotated[Path, typer.Option("--out", metavar="DIR", help="The folder of results, for field data.")]
Format = Annotated[Literal["table", "json"], typer.Option("--format", help="How to show the answer.")]
Plot = Annotated[Path | None, typer.Option("--plot", metavar="FILE", help="Draw the chart in this .html.")]


def guarded(command: Callable[..., None]) -> Callable[..., None]:
    """A value that an estimator refuses is the user's input, and so exits with 2."""

    @wraps(command)
    def run(**flags: object) -> None:
        from estimators.status import InvalidValueError, NoEstimateError

        with reporting_failure():
            for name, value in flags.items():
                for each in value if isinstance(value, list | tuple) else [value]:
                    if isinstance(each, float) and not math.isfinite(each):
                        flag = f"--{name.rstrip('_').replace('_', '-')}"
                        raise InputError(flag, f"it cannot be {each}.", "Give a finite number.")
            try:
                command(**flags)
            except InvalidValueError as error:
                what = f"it is {error.value}, but must be {error.rule}."
                raise InputError(error.column, what, "Correct it, and ask again.") from None
            except NoEstimateError as error:
                raise InputError("The data", str(error), "Check them, or gather more.") from None
            except OverflowError:
                what = "they are too large to work with."
                raise InputError("The numbers", what, "Check their units.") from None

    return run


def numbers(text: str, flag: str) -> list[float]:
    """A flag's list, such as "10,8,14.5" or "10 8 14.5"."""
    mend = "Give numbers with a decimal point, parted by commas or by spaces, such as 10,8,14.5."
    text = text.strip()
    parts = text.split("," if "," in text else None)
    try:
        values = [float(part) for part in parts]
    except ValueError:
        values = []
    if not values or not all(map(math.isfinite, values)):
        raise InputError(flag, f'"{text}" is not a list of numbers.', mend)
    return values


def one_of(**flags: object) -> str:
    """The name of the only one of these flags that was given."""
    given = [name for name, value in flags.items() if value is not None]
    if len(given) != 1:
        names = [name if name.isupper() else f"--{name.replace('_', '-')}" for name in given or flags]
        what = "these cannot be used together." if given else "none of these is given."
        raise InputError(", ".join(names), what, "Give exactly one.")
    return given[0]


def none_of(reason: str, **flags: object) -> None:
    """Refuse flags that the question would ignore; `reason` completes "it has no use"."""
    for name, value in flags.items():
        if value is not None and value is not False:
            raise InputError(f"--{name.replace('_', '-')}", f"it has no use {reason}.", "Leave it out.")
