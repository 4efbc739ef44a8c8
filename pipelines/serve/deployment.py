"""The nightly deployment, and its runs as Prefect knows them.

`serve` takes the due runs itself. Prefect's own runner would make up every missed night, and would
execute whatever code the server names.
"""

import hashlib
import platform
import re
from datetime import UTC, datetime
from pathlib import Path
from uuid import UUID

from pipelines.flow import FLOW_NAME  # first: it turns telemetry off

# isort: split
from prefect import get_client, states
from prefect.client.schemas import State
from prefect.client.schemas.actions import DeploymentScheduleCreate
from prefect.client.schemas.filters import FlowRunFilter
from prefect.client.schemas.schedules import CronSchedule
from prefect.exceptions import ObjectNotFound

from connectors.errors import InputError


class Deployment:
    def __init__(self, out: Path) -> None:
        self._client = get_client(sync_client=True, httpx_settings={"timeout": 10})
        # Plants may share a server.
        mark = hashlib.sha256(ascii((platform.node(), str(out))).encode()).hexdigest()[:6]
        folder = re.sub(r"\W+", "-", out.name)
        self.name = f"nightly-{folder}-{mark}"

    def answers(self) -> bool:
        return self._client.api_healthcheck() is None

    def register(self, cron: str, timezone: str) -> None:
        try:
            schedule = CronSchedule(cron=cron, timezone=timezone)
        except ValueError:
            mend = "Write it with numbers, names, commas, ranges and steps only."
            raise InputError(f'schedule = "{cron}"', f"Prefect cannot keep it in {timezone}.", mend) from None
        self._id = self._client.create_deployment(
            self._client.create_flow_from_name(FLOW_NAME),
            self.name,
            schedules=[DeploymentScheduleCreate(schedule=schedule, active=True)],
            description="Run by `fieldrel serve`. Change the schedule in fieldrel.toml.",
            paused=False,
        )

    def exists(self) -> bool:
        try:
            self._client.read_deployment(self._id)
        except ObjectNotFound:
            return False
        return True

    def close_leftovers(self) -> None:
        """What an earlier `serve` left running or waiting."""
        unfinished = FlowRunFilter.model_validate(
            {
                "deployment_id": {"any_": [self._id]},
                "state": {"type": {"any_": ["PENDING", "RUNNING", "CANCELLING"]}},
            }
        )
        for run in self._client.read_flow_runs(flow_run_filter=unfinished):
            self.close(run.id, "fieldrel serve ended during this run.")
        self._skip(self._due())

    def ask_for_run(self) -> None:
        self._client.create_flow_run_from_deployment(self._id)

    def take_due(self) -> UUID | None:
        """One run stands for all that are due."""
        due = self._due()
        if not due:
            return None
        self._skip(due[:-1])
        self._client.set_flow_run_state(due[-1], states.Pending())
        # Read back: a request that the client repeated is refused, though the first took effect.
        state = self._client.read_flow_run(due[-1]).state
        return due[-1] if state and state.is_pending() else None

    def is_cancelled(self, run: UUID) -> bool:
        state = self._client.read_flow_run(run).state
        return state is not None and (state.is_cancelling() or state.is_cancelled())

    def close(self, run: UUID, why: str, *, cancelled: bool = False) -> None:
        """End a run that could not record its own end."""
        state = self._client.read_flow_run(run).state
        if state is None or not (state.is_completed() or state.is_failed()):
            ending = states.Cancelled if cancelled else states.Crashed
            self._client.set_flow_run_state(run, ending(message=why), force=True)

    def _due(self) -> list[UUID]:
        runs = self._client.get_scheduled_flow_runs_for_deployments([self._id], datetime.now(UTC))
        return [run.id for run in runs]

    def _skip(self, runs: list[UUID]) -> None:
        for run in runs:
            skipped: State[None] = states.Cancelled(
                name="Skipped", message="A later run stands for this one."
            )
            self._client.set_flow_run_state(run, skipped, force=True)
