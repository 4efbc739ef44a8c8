"""Batches on a Dask cluster, through prefect-dask's task runner.

They go as plain Dask tasks. A Prefect task would carry the flow's context with it, secrets included, and
would need every worker to reach the Prefect server.
"""

import pickle
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError, Future, wait
from contextlib import ExitStack, contextmanager
from itertools import islice
from typing import Any

import dask.config
from distributed import KilledWorker

from connectors.errors import InputError, TransientError
from pipelines.batches.local_cluster import local_cluster
from pipelines.batches.release import RELEASE
from pipelines.batches.workers import Batch, Result

# For a scheduler to answer, and for a cluster with no workers to get one.
PATIENCE_S = 30.0
_POLL_S = 0.5
_BATCHES_A_THREAD = 2
# The worker's address and release, and its pickled result unless it refused.
Answer = tuple[str, str, bytes | None]


class DaskWorkers:
    def __init__(self, address: str) -> None:
        self._address = address
        self._name = "The local Dask cluster" if address == "local" else f"The Dask scheduler at {address}"
        self._opened = ExitStack()
        self._client: Any = None

    def map(
        self, job: Callable[[Batch], Result], batches: Iterable[Batch], *, bulky: bool = False
    ) -> Iterator[Result]:
        """The first batches go at once, so the caller can do other work before it asks for results."""
        with self._explaining():
            self._client = self._client or self._connect()
            threads = self._threads()
        executor, perform = self._client.get_executor(pure=False), _performer()
        # A batch travels inside its task, so that the scheduler can give it to another worker if one dies.
        unsent = (executor.submit(perform, RELEASE, pickle.dumps((job, batch))) for batch in batches)
        sent = deque(islice(unsent, _BATCHES_A_THREAD * threads))

        def results() -> Iterator[Result]:
            while sent:
                result = self._result(sent.popleft())
                sent.extend(islice(unsent, 1))
                yield result

        return results()

    def map_here(self, job: Callable[[Batch], Result], batches: Iterable[Batch]) -> Iterator[Result]:
        return map(job, batches)

    def warm_up(self) -> None:
        """The cluster waits for the first batch, whose stage reports and retries a failure to connect."""

    def close(self) -> None:
        """A cluster that was only connected to is left running."""
        self._client = None
        self._opened.close()

    def _connect(self) -> Any:
        import pipelines.flow  # noqa: F401, I001 (turns Prefect's telemetry off before Prefect is imported)
        from prefect_dask.task_runners import DaskTaskRunner

        self._opened.enter_context(
            dask.config.set({"distributed.admin.large-graph-warning-threshold": "1TB"})
        )
        where: dict[str, Any] = {"address": self._address}
        if self._address == "local":
            where = {"cluster": self._opened.enter_context(local_cluster())}
        runner = DaskTaskRunner(**where, client_kwargs={"timeout": PATIENCE_S})
        return self._opened.enter_context(runner).client

    def _threads(self) -> int:
        """Waits for a cluster that is starting, or replacing its workers."""
        deadline = time.monotonic() + PATIENCE_S
        while not (threads := sum(self._client.nthreads(callback_timeout=PATIENCE_S).values())):
            if time.monotonic() > deadline:
                raise TransientError(
                    f"{self._name} has had no workers for {PATIENCE_S:g} s. Start some with `dask worker`, "
                    "or remove the setting `dask`."
                )
            time.sleep(_POLL_S)
        return int(threads)

    def _result(self, future: Future[Answer]) -> Any:
        with self._explaining():
            while not (future.done() or wait([future], _POLL_S).done):
                self._threads()
            worker, release, result = future.result()
        if result is None:
            raise InputError(
                f"Dask worker {worker}",
                f"it has {release}, and this run has {RELEASE}.",
                "Install the same fieldrel on every worker, and restart them.",
            )
        return pickle.loads(result)

    @contextmanager
    def _explaining(self) -> Iterator[None]:
        """After a failure the connection is dropped, so that a stage's retry makes a new one."""
        try:
            yield
        except KilledWorker as error:
            self.close()
            raise RuntimeError(
                "Several Dask workers died on one batch. Give them more memory, or lower `batch_rows`."
            ) from error
        except (OSError, CancelledError) as error:
            self.close()
            raise TransientError(
                f"{self._name} does not answer. Check that it is running, or remove the setting `dask`."
            ) from error
        except BaseException:
            self.close()
            raise


def _performer() -> Callable[[str, bytes], Answer]:
    """A nested function travels as code, so a worker with another fieldrel, or none, can still say so."""

    def fieldrel_batch(wanted: str, work: bytes) -> tuple[str, str, bytes | None]:
        from distributed import get_worker

        try:
            from pipelines.batches.release import RELEASE as release
        except ImportError:
            release = "no fieldrel"
        if release != wanted:
            return get_worker().address, release, None
        job, batch = pickle.loads(work)
        return get_worker().address, release, pickle.dumps(job(batch))

    return fieldrel_batch
