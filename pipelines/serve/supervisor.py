"""Keeps the schedule: one run at a time, and word of any that dies."""

import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path
from uuid import UUID

from pipelines.serve.deployment import Deployment  # first: it turns telemetry off

# isort: split
import httpx
from prefect.exceptions import ObjectNotFound

from connectors.errors import InputError, TransientError
from pipelines.commands.terminal import complain
from pipelines.inputs import resolve_inputs
from pipelines.output.digest import Courier
from pipelines.output.run_log import log_line
from pipelines.serve.children import Child
from pipelines.serve.night import REPORTED, is_owed, next_run, run_night

# How long Prefect may be silent, as while it restarts, before `serve` gives up.
PATIENCE_S = 120.0
# A run that hangs would otherwise hold up every later night, and in silence.
LONGEST_RUN_H = 12.0


class Supervisor:
    def __init__(self, path: Path, courier: Courier, deployment: Deployment) -> None:
        self._path = path
        self.courier = courier  # with the last settings that were good
        self._deployment = deployment
        self._running: tuple[UUID, Child] | None = None
        self._unclosed: Callable[[], None] | None = None
        self._complaint = ""
        self._heard_at = time.monotonic()

    def begin(self) -> None:
        settings, results = self.courier.settings, self.courier.results
        self._deployment.register(settings.schedule, settings.timezone)
        self._deployment.close_leftovers()
        if not results.page.exists() or is_owed(results.database, settings, datetime.now(UTC)):
            complain("There are no results, or a night was missed: running now.")
            self._deployment.ask_for_run()
        self._say_next()

    def step(self) -> None:
        try:
            self._watch_run()
            if self._unclosed:
                with suppress(ObjectNotFound):
                    self._unclosed()
                self._unclosed = None
            if not self._running:
                self._follow_settings()
                self._restore_deployment()
                self._start_due()
            self._heard_at = time.monotonic()
        except httpx.HTTPError as error:
            if time.monotonic() - self._heard_at > PATIENCE_S:
                raise TransientError(f"Prefect has stopped answering ({type(error).__name__}).") from None

    def end(self) -> None:
        if self._running:
            run, child = self._running
            child.stop()
            with suppress(httpx.HTTPError, ObjectNotFound):
                self._deployment.close(run, "fieldrel serve was stopped.", cancelled=True)

    def _start_due(self) -> None:
        if run := self._deployment.take_due():
            self._running = (
                run,
                Child(run_night, run, self._path, self.courier.results.path, self.courier.settings),
            )

    def _watch_run(self) -> None:
        if not self._running:
            return
        run, child = self._running
        status = child.status
        cancelled = status is None and self._is_cancelled(run)
        if status is not None:
            why = f"Its process {ending(status)}."
        elif cancelled:
            why = "It was cancelled."
        elif child.age_s > LONGEST_RUN_H * 3600:
            why = f"It was stopped after {LONGEST_RUN_H:g} hours."
        else:
            return
        child.stop()
        self._running = None
        self._unclosed = lambda: self._deployment.close(run, why, cancelled=cancelled)
        if not cancelled and status not in (0, REPORTED):
            log_line(self.courier.results.log, f"run {run} failed: {why}")
            complain(f"Error: run {run} failed. {why}")
            for fault in self.courier.tell_failure(str(run), ChildProcessError(why)):
                complain(fault)
        self._say_next()

    def _is_cancelled(self, run: UUID) -> bool:
        try:
            return self._deployment.is_cancelled(run)
        except ObjectNotFound:
            return True

    def _follow_settings(self) -> None:
        old = self.courier.settings
        try:
            new, _ = resolve_inputs([self._path])
            if moved := (new.schedule, new.timezone) != (old.schedule, old.timezone):
                self._deployment.register(new.schedule, new.timezone)
        except InputError as error:
            if str(error) != self._complaint:
                complain(f"Warning: {error} The last schedule stands.")
            self._complaint = str(error)
            return
        self.courier, self._complaint = replace(self.courier, settings=new), ""
        if moved:
            self._say_next()

    def _restore_deployment(self) -> None:
        if not self._deployment.exists():
            complain("Warning: the deployment is gone from Prefect, and is registered again.")
            self.begin()

    def _say_next(self) -> None:
        if moment := next_run(self.courier.settings, datetime.now(UTC)):
            complain(f"Next run: {moment:%Y-%m-%d %H:%M} {self.courier.settings.timezone}")


def ending(status: int) -> str:
    return f"was killed by signal {-status}" if status < 0 else f"ended with status {status}"
