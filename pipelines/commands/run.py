"""`fieldrel run` and `fieldrel demo`: progress on standard error, a summary on standard output."""

import time
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from rich.console import Console
from rich.text import Text

from connectors.errors import TransientError
from pipelines.commands.summary import summary_lines
from pipelines.commands.terminal import say
from pipelines.plain_text import printable
from pipelines.run import StageSummary
from pipelines.runner import run_pipeline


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
                    Text(f"{stage:<10}{time.monotonic() - started:5.1f} s  {printable(summary.text)}")
                )

        result = run_pipeline(paths, out, progress=progress, **options)
    say("\n".join(printable(line) for line in summary_lines(result)))
    if result.digest_errors:
        raise TransientError("\n".join([*result.digest_errors, "The results are published."]))
