"""Where batches are computed: in this process, on two cores, or on Dask."""

from collections.abc import Callable, Iterable, Iterator
from typing import Protocol, TypeVar

from pipelines.batches.on_two_cores import TwoCores

Batch = TypeVar("Batch")
Result = TypeVar("Result")


class Workers(Protocol):
    def map(
        self, job: Callable[[Batch], Result], batches: Iterable[Batch], *, bulky: bool = False
    ) -> Iterator[Result]:
        """Results in the batches' order. `job` is pure and can be pickled; few batches are held at once.

        A `bulky` batch takes about as long to copy as to compute.
        """

    def map_here(self, job: Callable[[Batch], Result], batches: Iterable[Batch]) -> Iterator[Result]:
        """The same for a job that uses this machine's disk, and may be done twice. It starts no worker."""

    def warm_up(self) -> None:
        """Many batches will come, so get ready while a core is idle."""

    def close(self) -> None: ...


class InProcess:
    def map(
        self, job: Callable[[Batch], Result], batches: Iterable[Batch], *, bulky: bool = False
    ) -> Iterator[Result]:
        return map(job, batches)

    map_here = map

    def warm_up(self) -> None:
        pass

    def close(self) -> None:
        pass


IN_PROCESS: Workers = InProcess()


def workers_for(dask: str | None) -> Workers:
    """For the setting `dask`. Nothing is started or connected to yet."""
    if dask is None:
        return TwoCores()
    from pipelines.batches.on_dask import DaskWorkers

    return DaskWorkers(dask)
