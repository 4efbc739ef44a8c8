"""The Prefect flow: the same job as a direct run, with each stage as a task that may be retried."""

import errno
import os
from collections.abc import Callable
from typing import Any, TypeVar

from connectors.errors import TransientError
from pipelines.run import Run, Stage, StageSummary

# Prefect reads these as it is imported.
os.environ["DO_NOT_TRACK"] = "1"
os.environ["PREFECT_SERVER_ANALYTICS_ENABLED"] = "false"
os.environ["PREFECT_CLOUD_ENABLE_ORCHESTRATION_TELEMETRY"] = "false"
os.environ.setdefault("PREFECT_SERVER_EPHEMERAL_ENABLED", "true")
os.environ.setdefault("PREFECT_SERVER_EPHEMERAL_STARTUP_TIMEOUT_SECONDS", "120")
# The command reports progress and failure itself; Prefect's own log still goes to its server.
os.environ.setdefault("PREFECT_LOGGING_HANDLERS_CONSOLE_LEVEL", "CRITICAL")

from prefect import flow, get_run_logger, task
from prefect.cache_policies import NO_CACHE
from prefect.states import State

Result = TypeVar("Result")

RETRY_DELAYS_S = [10.0, 60.0, 300.0]

# What a network share or a busy device answers while it is briefly away.
_PASSING = {
    errno.EAGAIN,
    errno.EBUSY,
    errno.EHOSTDOWN,
    errno.EHOSTUNREACH,
    errno.EIO,
    errno.ENETDOWN,
    errno.ENETRESET,
    errno.ENETUNREACH,
    errno.ESTALE,
}


def is_transient(error: object) -> bool:
    if isinstance(error, TransientError | ConnectionError | TimeoutError):
        return True
    return isinstance(error, OSError) and error.errno in _PASSING


def run_as_flow(job: Callable[[Callable[[Stage], Stage]], Result], run_id: str) -> Result:
    """`job` is given the wrapper that makes a task of a stage."""

    @flow(name="fieldrel", flow_run_name=run_id, retries=0, persist_result=False)
    def fieldrel() -> Result:
        return job(as_task)

    return fieldrel()


def as_task(stage: Stage) -> Stage:
    def call(run: Run) -> StageSummary:
        # The run is no parameter of the task: Prefect would walk it, and settings can hold secrets.
        @task(
            name=stage.__name__,
            task_run_name=stage.__name__,
            retries=len(RETRY_DELAYS_S),
            retry_delay_seconds=RETRY_DELAYS_S,
            retry_condition_fn=_worth_retrying,
            cache_policy=NO_CACHE,
            persist_result=False,
        )
        def attempt() -> StageSummary:
            summary = stage(run)
            get_run_logger().info("%s", summary.text)
            return summary

        return attempt()

    return call


def _worth_retrying(task: Any, task_run: Any, state: State[Any]) -> bool:
    return is_transient(state.data)
