"""`fieldrel run` and `fieldrel demo`: progress on standard error, a summary on standard output."""

import time
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from rich.console import Console
from rich.text import Text

from connectors.errors import TransientError
from pipelines.commands.actions import action_line
from pipelines.commands.terminal import say
from pipelines.plain_text import printable
from pipelines.result import Headline, RunResult
from pipelines.run import StageSummary
from pipelines.runner import run_pipeline

_WARNINGS_SHOWN = 5
_ACTIONS_SHOWN = 5


def run_and_report(paths: Sequence[Path], out: Path, **options: Any) -> None:
    console = Console(stderr=True, soft_wrap=True)
    started = time.monotonic()
    with console.status("starting") as spinner:

        def progress(stage: str, summary: StageSummary | None) -> None:
            nonlocal started
            if summary is None:
                started = time.monotonic()
                spinner.update(stage)
            else:
                console.print(
                    Text(f"{stage:<9}{time.monotonic() - started:5.1f} s  {printable(summary.text)}")
                )

        result = run_pipeline(paths, out, progress=progress, **options)
    say("\n".join(printable(line) for line in summary_lines(result)))
    if result.digest_errors:
        raise TransientError("\n".join([*result.digest_errors, "The results are published."]))


def summary_lines(result: RunResult) -> Iterator[str]:
    if result.synthetic:
        yield "This plant and its records are synthetic."
    yield (
        f"Rows: {result.rows_read:,} read = {result.rows_loaded:,} loaded"
        f" + {result.rows_merged:,} merged + {result.rows_rejected:,} rejected"
    )
    if result.status != "ok":
        yield f"Status: {result.status}. Not every export was used; see the warnings."
    if result.as_of:
        yield f"As of: {result.as_of:%Y-%m-%d %H:%M %Z}"
    if result.fleet:
        yield from _headline(result.fleet)
    for warning in result.warnings[:_WARNINGS_SHOWN]:
        yield f"Warning: {warning}"
    if (more := len(result.warnings) - _WARNINGS_SHOWN) > 0:
        yield f"More warnings: {more:,}, on the data-quality page and in the table data_notes."
    yield from _top_actions(result)
    yield f"Workbook: {result.workbook}"
    yield f"Warehouse: {result.database}"
    yield f"Open: {result.page}"


def _top_actions(result: RunResult) -> Iterator[str]:
    count = len(result.actions)
    more = (
        f"; `fieldrel actions` lists them all. The first {_ACTIONS_SHOWN}:" if count > _ACTIONS_SHOWN else ""
    )
    yield f"Actions: {count:,}{more}"
    yield from map(action_line, result.actions[:_ACTIONS_SHOWN])


def _headline(fleet: Headline) -> Iterator[str]:
    yield f"Assets: {fleet.assets:,}; failures: {fleet.failures:,}"
    if fleet.mtbf is not None:
        interval = f"{_amount(fleet.mtbf_lo)} to {_amount(fleet.mtbf_hi)}"
        yield f"MTBF: {_amount(fleet.mtbf)} {fleet.unit} (95%: {interval})"
    elif fleet.mtbf_lo:
        yield f"MTBF: at least {_amount(fleet.mtbf_lo)} {fleet.unit}"
    mttr = "unknown" if fleet.mttr_h is None else f"{_amount(fleet.mttr_h)} h"
    yield f"MTTR: {mttr}; availability: {_share(fleet.availability)}"


def _amount(value: float | None) -> str:
    if value is None:
        return "unknown"
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


def _share(value: float | None) -> str:
    if value is None:
        return "unknown"
    # Rounding must not turn some downtime into none.
    return "over 99.99%" if 0.9999 < value < 1 else f"{value:.2%}"
