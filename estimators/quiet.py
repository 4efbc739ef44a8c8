"""A guard for calls into libraries that warn and print."""

import io
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout

import numpy as np

# The warning filters and standard output are the whole process's: two threads would restore each other's.
_TURN = threading.RLock()


@contextmanager
def quietly() -> Iterator[None]:
    with _TURN, warnings.catch_warnings(), np.errstate(all="ignore"), redirect_stdout(io.StringIO()):
        warnings.simplefilter("ignore")
        yield
