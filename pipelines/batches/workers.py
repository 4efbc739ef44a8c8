"""Where batches are computed: in this process, or on Dask."""

from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from typing import Protocol, TypeVar

from pipelines.batches.on_threads import on_two_threads

Batch = TypeVar("Batch")
Result = TypeVar("Result")


class Workers(Protocol):
    def map(self, job: Callable[[Batch], Result], batches: Iterable[Batch]) -> Iterator[Result]:
        """Results in the batches' order. `job` is pure and can be pickled; few batches are held at once."""

    def close(self) -> None: ...


class InProcess:
    def map(self, job: Callable[[Batch], Result], batches: Iterable[Batch]) -> Iterator[Result]:
        """A lone batch gains nothing from a thread."""
        rest = iter(batches)
        first = list(islice(rest, 2))
        return map(job, first) if len(first) < 2 else on_two_threads(job, chain(iter(first), rest))

    def close(self) -> None:
        """A map's thread ends with it."""


IN_PROCESS: Workers = InProcess()


def workers_for(dask: str | None) -> Workers:
    """For the setting `dask`. Nothing is started or connected to before the first batch."""
    if dask is None:
        return IN_PROCESS
    from pipelines.batches.on_dask import DaskWorkers

    return DaskWorkers(dask)
