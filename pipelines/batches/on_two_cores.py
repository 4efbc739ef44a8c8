"""Batches in the run's process and one more. Each further one would hold another batch's memory."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from dataclasses import dataclass
from functools import partial
from importlib import import_module
from itertools import chain, islice
from operator import call
from typing import Generic, TypeVar

from pipelines.batches.helper import Helper

Batch = TypeVar("Batch")
Result = TypeVar("Result")

_BATCHES_AHEAD = 3


@dataclass
class _Task(Generic[Result]):
    work: Callable[[], Result]
    future: Future[Result]

    def take_over(self) -> bool:
        """Do the work here, unless the helper has begun it."""
        if not self.future.cancel():
            return False
        self.future = Future()
        self.future.set_result(self.work())
        return True


class TwoCores:
    def __init__(self) -> None:
        self._helper = Helper()
        self._messenger = ThreadPoolExecutor(1, "fieldrel-batches")

    def map(
        self, job: Callable[[Batch], Result], batches: Iterable[Batch], *, bulky: bool = False
    ) -> Iterator[Result]:
        """The first batches start at once, so the caller can do other work before it asks for results."""
        rest = iter(batches)
        first = list(islice(rest, 2))
        # A lone batch would not repay the helper's start.
        if len(first) < 2:
            return map(job, first)
        return self._shared(job, chain(iter(first), rest), call if bulky else self._helper.perform)

    def map_here(self, job: Callable[[Batch], Result], batches: Iterable[Batch]) -> Iterator[Result]:
        return self._shared(job, batches, self._helper.perform if self._helper.started else call)

    def warm_up(self) -> None:
        self._messenger.submit(self._helper.perform, _import_stages)

    def close(self) -> None:
        self._messenger.shutdown(wait=False, cancel_futures=True)
        self._helper.close()

    def _shared(
        self,
        job: Callable[[Batch], Result],
        batches: Iterable[Batch],
        perform: Callable[[Callable[[], Result]], Result],
    ) -> Iterator[Result]:
        works = (partial(job, batch) for batch in batches)
        unsent = (_Task(work, self._messenger.submit(perform, work)) for work in works)
        sent = deque(islice(unsent, _BATCHES_AHEAD))

        def results() -> Iterator[Result]:
            try:
                while sent:
                    while not sent[0].future.done() and any(task.take_over() for task in sent):
                        pass
                    result = sent.popleft().future.result()
                    sent.extend(islice(unsent, 1))
                    yield result
            finally:
                # A job that has begun may be writing files, which the caller is about to remove.
                wait([task.future for task in sent if not task.future.cancel()])

        return results()


def _import_stages() -> None:
    import_module("pipelines.stage_list")
