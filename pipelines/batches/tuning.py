"""The settings of a process that suit a run's computing."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

from threadpoolctl import threadpool_limits

_OBJECTS_A_COLLECTION = 100_000


@contextmanager
def tuned_for_batches() -> Iterator[None]:
    thresholds = gc.get_threshold()
    # Workbooks and pages make millions of small objects, and Python would search them all again and again.
    gc.set_threshold(_OBJECTS_A_COLLECTION)
    try:
        # Our matrices are small: BLAS's own threads only spin, on the cores that the batches need.
        with threadpool_limits(1, "blas"):
            yield
    finally:
        gc.set_threshold(*thresholds)
