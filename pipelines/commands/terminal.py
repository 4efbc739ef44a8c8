"""Standard output and standard error, and the exit status of a failure."""

import io
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from connectors.errors import InputError, TransientError
from pipelines.plain_text import printable_lines


def prepare_streams() -> None:
    """Pipes carry UTF-8 whatever the locale, and a terminal that lacks a letter never stops a run."""
    for stream in (sys.stdin, sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=stream.encoding if stream.isatty() else "utf-8", errors="replace")


def say(text: str) -> None:
    print(printable_lines(text))


def complain(text: str) -> None:
    print(printable_lines(text), file=sys.stderr)


@contextmanager
def reporting_failure() -> Iterator[None]:
    """Exit with 2 for the user's input and 1 for anything else, with a message and no traceback."""
    try:
        yield
    except InputError as error:
        complain(f"Error: {error}")
        sys.exit(2)
    except Exception as error:
        from connectors.warehouse.lock import BusyError

        if isinstance(error, BusyError):
            complain(f"Error: {error}")
        else:
            kind = "" if isinstance(error, TransientError | OSError) else f"{type(error).__name__}: "
            complain("\n".join([f"Error: {kind}{error}", *getattr(error, "__notes__", ())]))
        sys.exit(1)
