"""Child processes that never outlive `serve`, however it ends."""

import multiprocessing
import os
import signal
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress

_GRACE_S = 15


class Child:
    def __init__(self, work: Callable[..., None], *arguments: object) -> None:
        self._process = multiprocessing.get_context("spawn").Process(target=_live, args=(work, arguments))
        self._process.start()
        self._born_at = time.monotonic()

    @property
    def age_s(self) -> float:
        return time.monotonic() - self._born_at

    @property
    def status(self) -> int | None:
        """None while it runs; negative for the signal that ended it."""
        return self._process.exitcode

    def stop(self) -> None:
        """Ask it to end, then end it and whatever it started."""
        self._process.terminate()
        self._process.join(_GRACE_S)
        if sys.platform != "win32" and self._process.pid:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self._process.pid, signal.SIGKILL)
        self._process.kill()
        self._process.join()


def _live(work: Callable[..., None], arguments: tuple[object, ...]) -> None:
    if sys.platform != "win32":
        os.setsid()  # Ctrl-C reaches only `serve`, which stops a run before the server that records it
    threading.Thread(target=_end_with_parent, daemon=True).start()
    work(*arguments)


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        if sys.platform != "win32":
            os.killpg(os.getpid(), signal.SIGKILL)
        os._exit(1)
