"""`fieldrel serve`: starts the parts, watches them, and stops them in the reverse order."""

import os
import signal
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from filelock import FileLock, Timeout

from connectors.errors import TransientError
from connectors.warehouse.lock import BusyError
from pipelines.commands.terminal import complain, say
from pipelines.inputs import resolve_inputs
from pipelines.output.digest import Courier
from pipelines.output.folder import ResultsFolder, create_folder
from pipelines.output.run_log import log_line
from pipelines.serve.access import password_for
from pipelines.serve.children import Child
from pipelines.serve.prefect_server import point_prefect_at, run_server
from pipelines.serve.site import serving
from pipelines.serve.sockets import listen, url_of

_POLL_S = 2.0
_START_S = 300.0


def serve(path: Path | None, out: Path, host: str, port: int, prefect_port: int) -> None:
    password = password_for(host)
    results = ResultsFolder(out.expanduser().absolute())
    courier = Courier(*resolve_inputs([path] if path else []), results)
    courier.check()
    path = (path or Path("fieldrel.toml")).expanduser().absolute()
    create_folder(results.path)
    with ExitStack() as parts:
        stopping = parts.enter_context(_catching_signals())
        parts.enter_context(_alone_in(results.path))
        listener = parts.enter_context(listen(host, port, "--port"))
        log = results.path / ".prefect" / "server.log"
        server = None if os.environ.get("PREFECT_API_URL") else _start_prefect(parts, prefect_port, log)
        say(f"Dashboard: {url_of(listener)}/")
        sys.stdout.flush()
        site = parts.enter_context(serving(results.site, password, listener))

        from pipelines.serve.deployment import Deployment
        from pipelines.serve.supervisor import Supervisor, ending

        def check_parts() -> None:
            if stopping():  # a service manager may signal the children too
                return
            if server and server.status is not None:
                raise TransientError(f"The Prefect server {ending(server.status)}. Its log is {log}.")
            if not site.is_alive():
                raise TransientError("The dashboard's server has stopped.")

        deployment = Deployment(results.path)
        supervisor = Supervisor(path, courier, deployment)
        parts.callback(supervisor.end)
        try:
            deadline = time.monotonic() + (_START_S if server else 0)
            while not stopping() and not deployment.answers():
                check_parts()
                if time.monotonic() > deadline:
                    mend = f"Its log is {log}." if server else "Start it, or unset PREFECT_API_URL."
                    raise TransientError(f"The Prefect server does not answer. {mend}")
                time.sleep(0.5)
            if not stopping():
                supervisor.begin()
            while not stopping():
                supervisor.step()
                _pause(stopping)
                check_parts()
        except Exception as error:
            log_line(results.log, f"serve stopped: {error}")
            for fault in supervisor.courier.tell_stop(error):
                error.add_note(fault)
            raise
    complain("Stopped.")


def _start_prefect(parts: ExitStack, port: int, log: Path) -> Child:
    listener = parts.enter_context(listen("127.0.0.1", port, "--prefect-port"))
    point_prefect_at(log.parent, listener)
    server = Child(run_server, listener, log)
    parts.callback(server.stop)
    say(f"Prefect: {url_of(listener)}/")
    listener.close()  # the child has its own, and when that dies callers must be refused, not kept waiting
    return server


@contextmanager
def _alone_in(folder: Path) -> Iterator[None]:
    lock = FileLock(folder / ".serve-lock", blocking=False)
    try:
        lock.acquire()
    except Timeout:
        raise BusyError(f"Another `fieldrel serve` has {folder}. Stop it, or give another --out.") from None
    try:
        yield
    finally:
        lock.release()


@contextmanager
def _catching_signals() -> Iterator[Callable[[], bool]]:
    caught: list[int] = []
    signals = (signal.SIGINT, signal.SIGTERM)
    before = [signal.signal(number, lambda number, frame: caught.append(number)) for number in signals]
    try:
        yield lambda: bool(caught)
    finally:
        for number, handler in zip(signals, before, strict=True):
            signal.signal(number, handler)


def _pause(stopping: Callable[[], bool]) -> None:
    until = time.monotonic() + _POLL_S
    while not stopping() and time.monotonic() < until:
        time.sleep(0.2)
