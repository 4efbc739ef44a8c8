"""The advisers that share one reading of the log."""

import polars as pl

from pipelines.recommend.advice import Counsel
from pipelines.recommend.advisers.flow.after_work import after_work
from pipelines.recommend.advisers.flow.assigned_life import assigned_life
from pipelines.recommend.advisers.flow.bad_actors import bad_actors
from pipelines.recommend.advisers.flow.checks import check_periods
from pipelines.recommend.advisers.flow.log import read_log
from pipelines.recommend.advisers.flow.overhaul import overhauls
from pipelines.recommend.advisers.flow.routine import routine_periods
from pipelines.recommend.advisers.flow.run_in import run_in
from pipelines.recommend.facts import Facts

_ADVISERS = (bad_actors, run_in, after_work, overhauls, assigned_life, routine_periods, check_periods)


def flow_advice(facts: Facts) -> Counsel:
    if facts["asset_windows"].is_empty():
        return Counsel(tables={"bad_actors": pl.DataFrame(schema={"level": pl.String})})
    log = read_log(facts)
    counsels = [adviser(log) for adviser in _ADVISERS]
    tables = {
        name: pl.concat([c.tables[name] for c in counsels if name in c.tables], how="diagonal_relaxed")
        for name in {name for counsel in counsels for name in counsel.tables}
    }
    advice = [one for counsel in counsels for one in counsel.advice]
    return Counsel(advice, tables, [note for counsel in counsels for note in counsel.notes])
