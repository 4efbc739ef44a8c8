"""Batches on the caller's thread and one more. Each further thread would hold another batch's memory."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from itertools import islice
from typing import Generic, TypeVar

Batch = TypeVar("Batch")
Result = TypeVar("Result")

_BATCHES_AHEAD = 3


@dataclass
class _Task(Generic[Result]):
    work: Callable[[], Result]
    future: Future[Result]

    def take_over(self) -> bool:
        """Do the work here, unless the other thread has begun it."""
        if not self.future.cancel():
            return False
        self.future = Future()
        self.future.set_result(self.work())
        return True


def on_two_threads(job: Callable[[Batch], Result], batches: Iterable[Batch]) -> Iterator[Result]:
    """The first batches start at once, so the caller can do other work before it asks for results."""
    second_thread = ThreadPoolExecutor(1, "fieldrel-batches")
    works = (partial(job, batch) for batch in batches)
    unsent = (_Task(work, second_thread.submit(work)) for work in works)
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
            second_thread.shutdown(wait=False, cancel_futures=True)

    return results()
