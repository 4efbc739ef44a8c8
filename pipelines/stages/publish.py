"""Publish: build the dashboard and the workbook from the finished warehouse."""

import shutil

from dashboards.site import build_site
from dashboards.workbook.files import IMPORT_FILE, WORKBOOK
from pipelines.run import Run, StageSummary


def publish(run: Run) -> StageSummary:
    shutil.rmtree(run.site, ignore_errors=True)  # what a failed attempt left
    run.site.mkdir(parents=True)
    build_site(run.database, run.site, run.workers.map_here)
    for name in (WORKBOOK, IMPORT_FILE):
        shutil.copyfile(run.site / name, run.site.with_name(name))
    return StageSummary(f"pages: {sum(1 for _ in run.site.rglob('*.html')):,}")
