"""The cluster of `dask = "local"`: processes on loopback, with no web server."""

import logging
from typing import Any

from dask.system import CPU_COUNT
from distributed import Nanny, Scheduler, SpecCluster, Worker

# Each holds a batch and its own copy of the libraries.
MOST_WORKERS = 8


# Even with the dashboard off, Dask's own classes serve logs and metrics on a port.
class _Scheduler(Scheduler):
    def start_http_server(self, *args: Any, **kwargs: Any) -> None:
        pass


class _Worker(Worker):
    def start_http_server(self, *args: Any, **kwargs: Any) -> None:
        pass


def local_cluster() -> SpecCluster:
    loopback = {"host": "127.0.0.1", "protocol": "tcp", "dashboard": False}
    # A worker that Dask pauses at a memory limit would never finish its batch.
    options = {"worker_class": _Worker, "nthreads": 1, "memory_limit": 0, "silence_logs": logging.CRITICAL}
    worker = {"cls": Nanny, "options": loopback | options}
    return SpecCluster(  # type: ignore[no-untyped-call]
        scheduler={"cls": _Scheduler, "options": loopback | {"port": 0}},
        workers=dict.fromkeys(range(min(CPU_COUNT, MOST_WORKERS)), worker),
        silence_logs=logging.CRITICAL,
    )
