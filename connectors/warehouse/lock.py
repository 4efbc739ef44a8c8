"""One run at a time in a results folder."""

import os
import platform
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout


class BusyError(Exception):
    """Another run is writing to the same folder."""


@contextmanager
def locked(folder: Path, run_id: str) -> Iterator[None]:
    """The operating system holds the lock, so it ends with the process, however that ends."""
    lock = FileLock(folder / ".lock", blocking=False)
    holder = folder / ".lock-holder"
    try:
        lock.acquire()
    except Timeout:
        raise BusyError(
            f"{folder} is in use by {_name_in(holder)}. Wait for it, or give another folder with --out."
        ) from None
    try:
        # The draft of a killed run may fill the disk, and only the lock's holder can clear it.
        with suppress(OSError):
            holder.write_text(f"run {run_id} (process {os.getpid()} on {platform.node()})", encoding="utf-8")
        yield
    finally:
        holder.unlink(missing_ok=True)
        lock.release()


def _name_in(holder: Path) -> str:
    try:
        return holder.read_text(encoding="utf-8") or "another run"
    except OSError:
        return "another run"
