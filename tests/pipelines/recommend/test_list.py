"""Ranking, overlap, history and decisions, with advisers whose advice the test dictates."""

import csv
import json
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, date, datetime, timedelta

import openpyxl
import pytest

from connectors.errors import InputError
from connectors.warehouse.lock import locked
from pipelines.commands.actions import decide, list_actions
from pipelines.recommend import consult
from pipelines.recommend.advice import Advice, Counsel, Job, Saving
from pipelines.recommend.decisions import Decision, read_decisions, record
from pipelines.recommend.ranking import recommendation_id
from pipelines.runner import run_pipeline
from pipelines.stages.estimate import estimate
from pipelines.stages.exposure import exposure
from pipelines.stages.ingest import ingest
from pipelines.stages.publish import publish
from pipelines.stages.recommend import recommend
from tests.support import fieldrel, run_plant

TODAY = date(2026, 1, 1)
STAGES = (ingest, exposure, estimate, recommend, publish)
# In one year each pump loses 1,000 and 20 h to its seal, and as much to its motor.
FILES = {
    "events.csv": "asset_id,component,started_at,downtime_h,cost\n"
    + "".join(
        f"{pump},{part},2025-{month:02}-{day},2,100\n"
        for pump in ("P1", "P2")
        for part, day in (("seal", 10), ("motor", 20))
        for month in range(1, 11)
    ),
    "assets.csv": "asset_id,asset_type,site,commissioned_on,observed_from\n"
    "P1,pump,North,2025-01-01,2025-01-01\nP2,pump,South,2025-01-01,2025-01-01\n",
}


def advice(action, saving=None, measure="money", title=None, days=None, **more):
    words = {"en": title or action, "uk": f"Захід {action}"}
    saving = saving and Saving(measure, saving, saving / 2, saving * 2)
    due_on = None if days is None else TODAY + timedelta(days)
    return Advice(
        action, words, words, "strong", saving=saving, due_on=due_on, **{"asset_type": "pump"} | more
    )


SEAL = advice("replace_at_age", 1000, component="seal", jobs=[Job("P2", TODAY + timedelta(5))])
LIMIT = advice("act_before_limit", asset_id="P1", subject="wear", days=3)


@pytest.fixture
def night(tmp_path, monkeypatch):
    def run(*given, day=0, settings="", stages=STAGES):
        monkeypatch.setattr(consult, "TYPE_ADVISERS", [lambda facts: Counsel(given)])
        monkeypatch.setattr(consult, "LOG_ADVISERS", [])
        monkeypatch.setattr(consult, "FLEET_ADVISERS", [])
        return run_plant(tmp_path, FILES, settings, as_of=TODAY + timedelta(day), stages=stages)

    return run


def column(results, name):
    return results.frame(f"SELECT {name} FROM recommendations ORDER BY rank").to_series().to_list()


def test_savings_and_urgent_work_take_turns_and_measures_are_compared_by_the_mean_failure(night):
    results = night(
        advice("improve_data", title="gap"),
        advice("act_before_limit", title="far limit", asset_id="P2", days=60),
        advice("drop_preventive", 150, title="1.5 failures", component="a"),
        advice("drop_preventive", 8, "downtime_h", title="4 failures", component="b"),
        advice("drop_preventive", 2, "failures", title="2 failures", component="c"),
        advice("order_spares", title="stock-out", component="seal", days=0),
        LIMIT,
    )
    assert column(results, "title") == [
        *("4 failures", "stock-out", "2 failures", "act_before_limit", "1.5 failures", "far limit", "gap")
    ]
    assert column(results, "saving_unit")[:5:2] == ["downtime_h", "failures", "money"]
    assert column(results, "site")[2:] == [None, "North", None, "South", None]


def test_replace_now_follows_the_age_that_it_applies(night):
    results = night(advice("replace_now", component="seal", days=0), SEAL, advice("drop_preventive", 5000))
    assert column(results, "action") == ["drop_preventive", "replace_at_age", "replace_now"]


def test_the_same_failures_are_saved_once(night):
    results = night(
        SEAL,
        advice("overhaul_or_retire", 800, asset_id="P1"),
        advice("investigate_bad_actor", 500, asset_id="P1"),
        advice("drop_preventive", 300, component="motor"),
    )
    # The new age halves the seal's failures, which are half of P1's: three quarters are left to overhaul.
    assert column(results, "round(saving_per_year)") == [1000, 600, 300, None]
    assert column(results, "saving_alone") == [1000, 800, 300, 500]
    assert column(results, "saving_hi")[1] == pytest.approx(1200, rel=0.001)
    assert "75% of this saving" in column(results, "reason")[1]
    assert "вдруге не враховано" in column(results, "reason_uk")[3]


@pytest.mark.slow
def test_new_standing_and_resolved(night):
    first = night(SEAL, LIMIT).rows("SELECT recommendation_id, state FROM recommendations")
    assert [row["state"] for row in first] == ["new", "new"]
    second = night(advice("replace_at_age", 900, component="seal", title="other figures"), day=1)
    assert second.one("SELECT recommendation_id, state, first_seen_on FROM recommendations") == first[0] | {
        "state": "standing",
        "first_seen_on": TODAY,
    }
    resolved = second.one("SELECT run_id, action FROM recommendations_history WHERE state = 'resolved'")
    assert resolved == {"run_id": second.result.run_id, "action": "act_before_limit"}
    third = night(day=2)
    assert third.result.actions == ()
    assert len(third.rows("FROM recommendations_history WHERE state = 'resolved'")) == 2


@pytest.mark.slow
def test_a_dismissal_lasts_and_can_be_undone(night, tmp_path, capsys):
    out, key = night(SEAL, LIMIT).out, recommendation_id(SEAL)
    with locked(out, "a run"):
        done = fieldrel("dismiss", key.lower(), "--note", "Новий тип", "--out", out, cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    list_actions(out, dismissed=False)
    assert key not in capsys.readouterr().out
    results = night(SEAL, LIMIT, day=1)
    assert column(results, "decision_note") == [None, "Новий тип"]
    assert column(results, "saving_per_year") == [None, None]
    assert results.one("FROM work_plan")["action"] == "act_before_limit"
    (out / "decisions.json").unlink()
    assert column(night(SEAL, LIMIT, day=2), "decision") == [None, "dismissed"]
    decide(key, "reopened", None, out)
    assert column(night(SEAL, LIMIT, day=3), "saving_per_year") == [1000, None]


@pytest.mark.slow
def test_a_dismissed_limit_stays_so_through_a_flicker_but_not_on_its_next_occasion(night):
    out = night(SEAL, LIMIT).out
    for one in (SEAL, LIMIT):
        decide(recommendation_id(one), "dismissed", None, out)
    night(day=1)
    assert night(SEAL, LIMIT, day=2).result.actions == ()
    night(day=3)
    assert [one.action for one in night(SEAL, LIMIT, day=60).result.actions] == ["act_before_limit"]


@pytest.mark.slow
def test_a_decision_made_during_a_run_is_not_lost(night):
    out = night(SEAL).out

    def planner(run):
        decide(recommendation_id(SEAL), "accepted", None, out)
        return publish(run)

    night(SEAL, stages=(*STAGES[:-1], planner))
    assert column(night(SEAL), "decision") == ["accepted"]
    with pytest.raises(InputError, match=f'Did you mean "{recommendation_id(SEAL)}"'):
        decide(recommendation_id(SEAL)[:-1], "accepted", None, out)


def test_planners_at_once_lose_nothing_and_damage_is_never_overwritten(tmp_path):
    file = tmp_path / "decisions.json"
    made = [
        Decision(
            recommendation_id=str(n), decision="accepted", decided_at=datetime.now(UTC), first_seen_on=TODAY
        )
        for n in range(12)
    ]
    with ThreadPoolExecutor(6) as pool:
        list(pool.map(lambda decision: record(file, decision), made))
    assert set(read_decisions(file)) == set(made)
    file.write_text(json.dumps([{"decision": "maybe"}]))
    with pytest.raises(InputError, match="damaged"):
        record(file, made[0])
    assert "maybe" in file.read_text()


def test_the_workbook_and_csv_hold_text_as_text(night):
    texts = ["=1+1", "@SUM(A1)", "{=1+1}", "<r>&</r>", "a;=1+1", "https://plant.example"]
    late = Job("P1", TODAY + timedelta(91))
    given = [advice("act_before_limit", title=text, subject=text, asset_id="P1", days=1) for text in texts]
    out = night(*given, SEAL, advice("replace_at_age", component="motor", jobs=[late])).out
    book = openpyxl.load_workbook(out / "recommendations.xlsx")
    assert book.sheetnames == ["Actions", "Work plan", "Order list"]
    cells = [cell for sheet in book for row in sheet for cell in row]
    assert not [cell for cell in cells if cell.data_type == "f" or cell.hyperlink]
    assert set(texts) <= {str(cell.value).strip() for cell in cells}
    assert {1000, datetime(2026, 1, 6), "Replace: seal"} <= {cell.value for cell in cells}
    with (out / "work_plan.csv").open(encoding="utf-8-sig") as file:
        jobs = list(csv.DictReader(file))
    assert len({job["job_id"] for job in jobs}) == len(jobs) == len(texts) + 1
    assert {"'=1+1", "'@SUM(A1)", "a;'=1+1"} <= {job["title"] for job in jobs}
    assert (jobs[-1]["due_on"], jobs[-1]["site"], jobs[-1]["asset_id"]) == ("2026-01-06", "South", "P2")


def test_the_workbook_is_in_the_runs_language_and_in_the_site(night):
    results = night(SEAL, settings='language = "uk"')
    workbook = results.out / "recommendations.xlsx"
    assert openpyxl.load_workbook(workbook)["Заходи"]["B5"].value == column(results, "title")[0]
    assert column(results, "title") == ["Захід replace_at_age"]
    assert workbook.read_bytes() == (results.out / "dashboard/recommendations.xlsx").read_bytes()
    assert 'href="recommendations.xlsx"' in results.result.page.read_text(encoding="utf-8")


@pytest.mark.slow
def test_results_among_the_logs_are_not_read_as_logs_and_replace_no_file_of_the_user(night, tmp_path):
    night(SEAL, LIMIT, stages=(ingest,))
    plant = tmp_path / "plant"
    (plant / "work_plan.csv").write_text("mine")
    with pytest.raises(InputError, match="would replace it"):
        run_pipeline(plant, plant, stages=STAGES)
    (plant / "work_plan.csv").unlink()
    first = run_pipeline(plant, plant, as_of=TODAY, stages=STAGES)
    decide(recommendation_id(SEAL), "accepted", None, plant)
    assert run_pipeline(plant, plant, as_of=TODAY, stages=STAGES).rows_read == first.rows_read == 42
