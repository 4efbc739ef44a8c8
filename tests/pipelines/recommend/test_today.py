from datetime import UTC, date, datetime, timedelta

import pytest

from pipelines.recommend.facts import Facts
from pipelines.recommend.rounding import due_date
from pipelines.settings import Settings
from tests.notify_support import LOG
from tests.support import run_plant


@pytest.mark.parametrize(("today", "due"), [(2, 12), (3, 12), (9, 12), (20, 20)])
def test_a_due_date_stays_where_it_is_until_today_passes_it(today, due):
    as_of = datetime(2026, 1, 1, 23, tzinfo=UTC)  # the 2nd in Kyiv
    facts = Facts(Settings(timezone="Europe/Kyiv"), as_of, date(2026, 1, today), {})
    assert due_date(facts, use_left=240, use_per_day=24) == date(2026, 1, due)


@pytest.mark.slow
def test_counting_from_today_moves_dates_and_no_statistic(tmp_path):
    readings = "asset_id,parameter,measured_at,value,upper_limit\n" + "".join(
        f"P1,wear,2025-{month:02}-01,{month + month % 2 / 10},10\n" for month in range(1, 13)
    )
    files = {"log.csv": LOG, "measurements.csv": readings}
    plain = run_plant(tmp_path / "plain", files)
    nightly = run_plant(tmp_path / "nightly", files, due_from="today")
    due = "SELECT due_on FROM recommendations WHERE action = 'act_before_limit'"
    today = nightly.one("SELECT started_at FROM runs")["started_at"].date()
    assert (plain.one(due)["due_on"], nightly.one(due)["due_on"]) == (date(2025, 12, 21), today)
    before, after = plain.tables(), nightly.tables()
    changed = {name for name in before if name.startswith("main.") and before[name] != after[name]}
    assert changed == {"main.recommendations", "main.work_plan", "main.data_notes"}
    lag = (today - date(2025, 12, 21)) // timedelta(days=1)
    assert f"({lag})" in nightly.one("FROM data_notes WHERE code = 'due_from_today'")["message"]
