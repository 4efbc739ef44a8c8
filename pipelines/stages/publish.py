"""Publish: build the dashboard from the finished warehouse."""

import shutil

from dashboards.site import build_site
from pipelines.run import Run, StageSummary


def publish(run: Run) -> StageSummary:
    shutil.rmtree(run.site, ignore_errors=True)  # what a failed attempt left
    run.site.mkdir(parents=True)
    build_site(run.database, run.site)
    return StageSummary(f"pages: {sum(1 for _ in run.site.rglob('*.html')):,}")
