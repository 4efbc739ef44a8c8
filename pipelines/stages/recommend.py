"""The recommend stage: what to do, and what that is worth."""

from connectors.warehouse.writer import open_writer
from pipelines.recommend.consult import consult, read_facts
from pipelines.run import Run, StageSummary


def recommend(run: Run) -> StageSummary:
    with open_writer(run.database) as warehouse:
        advice = consult(warehouse, read_facts(warehouse, run))
    return StageSummary(f"actions: {len(advice):,}")
