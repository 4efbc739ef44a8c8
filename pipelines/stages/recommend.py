"""The recommend stage: what to do, and what that is worth."""

from connectors.warehouse.reader import open_reader
from connectors.warehouse.writer import open_writer
from pipelines.recommend.consult import consult, read_facts
from pipelines.recommend.listing import write_list
from pipelines.recommend.today import lag_notes, on_the_day
from pipelines.run import Run, StageSummary
from pipelines.systems.nightly import evaluate_systems


def recommend(run: Run) -> StageSummary:
    # A connection of its own: DuckDB keeps what it has read in memory until it is closed.
    with open_reader(run.database) as reader:
        facts = on_the_day(read_facts(reader, run), run)
    with open_writer(run.database) as warehouse:
        warehouse.add_notes(lag_notes(facts))
        entries = write_list(warehouse, run, facts, consult(warehouse, facts, run.workers))
        evaluate_systems(warehouse, run.settings.system)
    live = [entry for entry in entries if not entry.dismissed]
    return StageSummary(f"actions: {len(live):,}; new: {sum(entry.state == 'new' for entry in live):,}")
