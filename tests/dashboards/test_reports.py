"""The losses, forecast and maintenance pages, on invented rows whose answers are worked by hand."""

from datetime import UTC, date, datetime
from urllib.parse import parse_qs

import pytest

from tests.dashboards.warehouses import END, START, month, series

ODD = "<img src=x onerror=alert(1)></script>a&b#c=d%{x}"
RANGES = {"lo80": 2, "hi80": 8, "lo95": 1, "hi95": 10}


def visit(page, file):
    page.goto(page.url.rpartition("/")[0] + "/" + file)
    return page


def column(page, section, key):
    return page.locator(f'#{section} [data-column="{key}"] > span').all_inner_texts()


def part(name, failures, **more):
    return series("component", asset_type="Pump", component=name, failures=failures, **more)


def drawn(page, section, name):
    traces = page.eval_on_selector(f"#{section} .plot", "plot => plot.data")
    return next(trace for trace in traces if trace.get("name") == name)


def test_a_pareto_counts_unnamed_failures_in_the_whole_and_unknown_costs_nowhere(show):
    parts = [part(ODD, 30, failure_cost=10.0), part("Seal", 20, failure_cost=90.0), part("(unassigned)", 39)]
    parts += [part(f"P{n:02}", 1, failure_cost=-5.0 if n == 0 else None) for n in range(11)]
    page = visit(show(indicators=parts), "losses.html")
    ranking = page.locator('[data-measure="failures"] [data-ranking="component"]')
    assert ranking.locator("h3").inner_text() == "50% of failures came from 2 of 13 components"
    assert ranking.locator("b").all_inner_texts() == ["30", "20", *["1"] * 8, "3", "39"]
    address = ranking.get_by_text(ODD).get_attribute("href")
    assert parse_qs(address.partition("#")[2]) == {"type": ["Pump"], "component": [ODD]}
    assert "no downtime" in page.inner_text("#unranked")
    page.select_option("#measure", "cost")
    ranking.wait_for(state="hidden")
    assert page.inner_text('[data-measure="cost"] h3') == "90% of known cost came from 1 of 2 components"


def test_the_jack_knife_divides_at_the_mean_count_and_the_mean_repair(show):
    # 80 failures of 4 parts take 400 h: the lines are at 20 failures and 5 h.
    cases = [("Both", 30, 8.0), (ODD, 5, 18.0), ("Often", 40, 1.5), ("Mild", 5, 2.0)]
    page = visit(show(indicators=[part(name, n, mttr_h=hours) for name, n, hours in cases]), "losses.html")
    assert "20 failures and 5 h" in page.inner_text("#jack-knife")
    assert column(page, "repaired", "component") == ["Both", ODD, "Often", "Mild"]
    assert column(page, "repaired", "quadrant") == [
        "acute and chronic",
        "acute: long repairs",
        "chronic: frequent",
        "neither",
    ]
    assert page.locator("main img").count() == 0


def test_only_bad_actors_are_listed_and_only_those_compared_are_counted(show):
    verdicts = {"A": "bad_actor", "B": "within_chance", "C": "too_few_peers"}
    shared = {"level": "asset", "asset_type": "Pump", "span": "whole", "failures": 9, "expected": 2.0}
    rows = [shared | {"asset_id": name, "verdict": verdict} for name, verdict in verdicts.items()]
    page = visit(show(bad_actors=rows), "losses.html")
    assert column(page, "bad-actors", "asset_id") == ["A"]
    assert page.inner_text("#bad-actors h3").endswith("1 of 2")


def test_each_type_has_its_forecast_and_a_loss_to_the_flat_rate_is_admitted(show):
    fleet, odd = {"level": "fleet", "asset_type": None}, {"level": "type", "asset_type": ODD}
    ahead = {"horizon_days": 90, "status": "ok", **RANGES}
    record = {"horizon_days": 30, "origins": 20, "coverage95": 0.9, "flat_mae": 2.0}
    replay = {"horizon_days": 30, "actual": 4, "expected": 5.0, "flat_expected": 3.0, **RANGES}
    page = show(
        forecasts=[fleet | ahead | {"expected": 7.0}, odd | ahead | {"expected": 4.0}],
        failure_flow=[month(3, failures=6), month(4, failures=3)],
        forecast_path=[
            fleet | RANGES | {"month": date(2025, n, 1), "days": 9, "expected": 5.0} for n in (4, 5)
        ],
        # Months that begin in a zone east of Greenwich.
        backtests=[
            fleet | replay | {"origin": datetime(2025, *day, 22, tzinfo=UTC)} for day in ((1, 31), (2, 28))
        ],
        backtest_accuracy=[
            fleet | record | {"mae": 1.0, "coverage80": 0.8},
            odd | record | {"mae": 3.0, "coverage80": 0.5},
            odd | record | {"mae": 2.01, "coverage80": 0.8, "horizon_days": 90},
        ],
    )
    visit(page, "forecast.html")
    assert drawn(page, "ahead", "Recorded")["y"] == [6]
    assert drawn(page, "ahead", "Forecast")["y"] == [3 + 5, 5]
    assert drawn(page, "backtests", "Flat rate")["x"] == ["2025-02", "2025-03"]
    assert page.inner_text("#backtests h3").startswith("Forecasts beat the flat rate")
    page.select_option("#series", ODD)
    page.get_by_role("link", name=ODD).wait_for()
    page.click('#backtests th:has-text("Days ahead") button')
    assert column(page, "backtests", "closer") == ["about equal", "the flat rate"]
    page.reload()
    assert page.inner_text('[data-figure="expected_90"] .value span') == "4"
    assert page.inner_text("#backtests h3").startswith("The flat rate did better")
    assert "At 30 days the ranges have been too narrow" in page.inner_text("#backtests")


def test_stored_forecasts_are_scored(show):
    shared = {"level": "fleet", "horizon_days": 30, "expected": 5.0, **RANGES}
    scores = [
        shared | {"run_id": "r", "as_of": as_of, "actual": actual, "within80": held, "within95": True}
        for as_of, actual, held in ((START, 4, True), (END, 9, False))
    ]
    page = visit(show(forecasts=[shared | {"status": "ok"}], forecast_scores=scores), "forecast.html")
    assert page.inner_text("#scores h3").endswith("1 of 2")
    assert column(page, "scores", "actual") == ["9", "4"]


def test_uncounted_stock_is_not_called_short_and_the_quality_page_asks_for_it(show):
    shared = {"level": "component", "used_by": ["Pump"], "status": "ok", "service_level": 0.95, "stock": 5}
    rows = [shared | {"component": ODD, "on_hand": 1.0, "order_now": 4}, shared | {"component": "Seal"}]
    page = visit(show(spares=rows), "maintenance.html")
    assert page.inner_text("#spares h3").endswith("1 of 1 counted")
    assert column(page, "spares", "on_hand") == ["1", "unknown"]
    assert (column(page, "orders", "component"), column(page, "orders", "order_now")) == ([ODD], ["4"])
    assert "parts.on_hand" in visit(page, "quality.html").locator("#unlocks code").all_inner_texts()


def test_an_empty_run_draws_nothing(show):
    page = show()
    for file in ("losses.html", "forecast.html", "maintenance.html"):
        assert visit(page, file).locator("main .plot, main table, main select").count() == 0


@pytest.mark.slow
@pytest.mark.parametrize("home", ["", "uk/"])
def test_the_demo_shows_the_numbers_of_sql_and_fits_a_phone(page, demo, home):
    def whole(texts):
        return [int("".join(filter(str.isdigit, text))) for text in texts]

    def open_page(file):
        page.goto((demo.out / "dashboard" / home / file).as_uri())
        assert page.evaluate("document.documentElement.scrollWidth") <= 390

    page.set_viewport_size({"width": 390, "height": 800})
    open_page("losses.html")
    modes = demo.frame(
        "SELECT count(*) n FROM events WHERE kind = 'failure' GROUP BY failure_mode ORDER BY n DESC"
    )
    shown = whole(page.locator('[data-measure="failures"] [data-ranking="mode"] b').all_inner_texts())
    assert (shown[:10], sum(shown)) == (modes["n"].to_list()[:10], modes["n"].sum())
    open_page("forecast.html")
    expected = demo.frame("FROM forecasts WHERE level = 'fleet' ORDER BY horizon_days")["expected"]
    assert whole(page.locator(".horizons .value span").all_inner_texts()) == [round(n) for n in expected]
    assert column(page, "risks", "asset_id")[0] == demo.one("FROM asset_risks WHERE rank = 1")["asset_id"]
    open_page("maintenance.html")
    jobs = demo.frame("SELECT count(*) n FROM counted_events GROUP BY kind ORDER BY n DESC")["n"]
    assert whole(column(page, "kinds", "events")) == jobs.to_list()
    # A code with no wording would show as it is stored.
    for key in ("policy", "present_policy", "verdict"):
        assert not [text for text in column(page, "policies", key) if "_" in text]
