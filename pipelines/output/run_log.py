"""runs.log: the record of runs that failed, which the warehouse never sees."""

import traceback
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import UTC, datetime
from pathlib import Path

from connectors.errors import InputError
from connectors.warehouse.lock import BusyError
from pipelines.plain_text import printable

# A log of this size becomes runs.log.1, in place of the one before.
MOST_BYTES = 1_000_000
_LONGEST_ENTRY = 50_000


@contextmanager
def logging_failure(log: Path, run_id: str) -> Iterator[None]:
    try:
        yield
    except (Exception, KeyboardInterrupt) as error:
        # A full disk or a bad folder must not hide the failure itself.
        with suppress(OSError):
            log.parent.mkdir(parents=True, exist_ok=True)
            if log.exists() and log.stat().st_size >= MOST_BYTES:
                log.replace(log.with_name(f"{log.name}.1"))
            with log.open("a", encoding="utf-8") as file:
                file.write(_entry(run_id, error))
            error.add_note(f"The details are in {log}.")
        raise


def log_line(log: Path, text: str) -> None:
    with suppress(OSError), log.open("a", encoding="utf-8") as file:
        file.write(f"{datetime.now(UTC):%Y-%m-%dT%H:%M:%SZ} {printable(text)}\n")


def _entry(run_id: str, error: BaseException) -> str:
    """A line that starts with the time, and any further lines indented under it."""
    if isinstance(error, InputError | BusyError):
        text = str(error)
    else:
        text = f"{type(error).__name__}: {error}\n" + "".join(traceback.format_exception(error))
    body = "\n    ".join(printable(line) for line in text[:_LONGEST_ENTRY].rstrip().split("\n"))
    return f"{datetime.now(UTC):%Y-%m-%dT%H:%M:%SZ} run {run_id} failed: {body}\n"
