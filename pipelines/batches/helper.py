"""A second process that computes batches, since two threads of one would take turns at Python.

It is not one of `multiprocessing`'s, which would run the caller's script again. It ends when its input
closes, so it cannot outlive a run that is killed.
"""

import logging
import os
import pickle
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar

from pipelines.batches.tuning import tuned_for_batches

Result = TypeVar("Result")

_START = "import sys; sys.path[:] = sys.argv[1:]; from pipelines.batches.helper import serve; serve()"
# Each read of a pipe waits for Python's lock, so they should be few.
_PIPE_BYTES = 2**20
_ONE_CORE = dict.fromkeys(("POLARS_MAX_THREADS", "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"), "1")


class Helper:
    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._unusable = False

    @property
    def started(self) -> bool:
        return self._process is not None

    def perform(self, work: Callable[[], Result]) -> Result:
        """For one thread at a time. What fails there is done again here, so an error is raised as ever."""
        if not self._unusable:
            try:
                process = self._process = self._process or _start()
                assert process.stdin and process.stdout
                pickle.dump(work, process.stdin, pickle.HIGHEST_PROTOCOL)
                process.stdin.flush()
                result: Result = pickle.load(process.stdout)
            except (OSError, EOFError, ValueError, pickle.UnpicklingError) as error:
                logging.getLogger(__name__).info("The second process has ended: %r", error)
                self.close()
            else:
                return result
        return work()

    def close(self) -> None:
        self._unusable = True
        process, self._process = self._process, None
        if process is not None:
            process.kill()
            with suppress(OSError), process:
                pass


def _start() -> "subprocess.Popen[bytes]":
    return subprocess.Popen(
        [sys.executable, "-c", _START, *sys.path],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        pipesize=_PIPE_BYTES,
        env=os.environ | _ONE_CORE,
    )


def serve() -> None:
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # a library's printing must not pass for an answer
    with tuned_for_batches(), suppress(EOFError):
        while True:
            pickle.dump(pickle.load(sys.stdin.buffer)(), answers, pickle.HIGHEST_PROTOCOL)
            answers.flush()
