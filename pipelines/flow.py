"""The Prefect flow: the same job as a direct run, with each stage as a task that may be retried."""

import errno
import os
from collections.abc import Callable
from dataclasses import replace
from typing import Any, TypeVar
from uuid import UUID

from connectors.errors import TransientError
from dashboards.digest import News
from pipelines.output.summary_artifact import summary_markdown
from pipelines.run import Run, Stage, StageSummary

# Prefect reads these as it is imported.
os.environ["DO_NOT_TRACK"] = "1"
os.environ["PREFECT_SERVER_ANALYTICS_ENABLED"] = "false"
os.environ["PREFECT_CLOUD_ENABLE_ORCHESTRATION_TELEMETRY"] = "false"
os.environ.setdefault("PREFECT_SERVER_EPHEMERAL_ENABLED", "true")
os.environ.setdefault("PREFECT_SERVER_EPHEMERAL_STARTUP_TIMEOUT_SECONDS", "120")
# The command reports progress and failure itself; Prefect's own log still goes to its server.
os.environ.setdefault("PREFECT_LOGGING_HANDLERS_CONSOLE_LEVEL", "CRITICAL")

from prefect import flow, get_client, get_run_logger, task
from prefect.artifacts import create_markdown_artifact
from prefect.cache_policies import NO_CACHE
from prefect.client.schemas.objects import State
from prefect.context import FlowRunContext
from prefect.flow_engine import run_flow
from prefect.runtime import task_run

Result = TypeVar("Result")

FLOW_NAME = "fieldrel"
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


def run_as_flow(
    job: Callable[[Callable[[Stage], Stage]], tuple[Result, News]], run_id: str
) -> tuple[Result, News]:
    """`job` is given the wrapper that makes a task of a stage. Under `carry_out` it joins that flow run."""

    def summarised() -> tuple[Result, News]:
        result, news = job(as_task)
        try:
            create_markdown_artifact(summary_markdown(news), key="fieldrel-summary")
        except Exception as error:  # the results are published, and the run has not failed
            get_run_logger().warning("The summary was not stored: %s", error)
        return result, news

    context = FlowRunContext.get()
    if context and context.flow_run and context.flow and context.flow.name == FLOW_NAME:
        context.client.set_flow_run_name(context.flow_run.id, run_id)
        return summarised()
    return flow(name=FLOW_NAME, flow_run_name=run_id, retries=0, persist_result=False)(summarised)()


def carry_out(flow_run: UUID, work: Callable[[], None]) -> None:
    """Do `work` as a flow run that the server has already made, from a schedule or by hand."""

    @flow(name=FLOW_NAME, retries=0, persist_result=False)
    def fieldrel() -> None:
        work()

    with get_client(sync_client=True) as client:
        scheduled = client.read_flow_run(flow_run)
    run_flow(fieldrel, scheduled, parameters={})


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
            summary = stage(replace(run, last_try=task_run.run_count > len(RETRY_DELAYS_S)))
            get_run_logger().info("%s", summary.text)
            return summary

        return attempt()

    return call


def _worth_retrying(task: Any, task_run: Any, state: State[Any]) -> bool:
    return is_transient(state.data)
