"""The overview's first screen, the actions, and what every page shares, in Chromium."""

from datetime import date, timedelta

import pytest
from playwright.sync_api import expect

from dashboards.pages.actions import KINDS
from pipelines.recommend.advice import Action
from tests.dashboards.test_real_runs import assert_shown
from tests.dashboards.warehouses import END, RUN, month, period, series, window

ODD = "a&b#c=d '</script><img src=x onerror=alert(1)> %{x}+"


def action(rank, **changes):
    words = {f"{part}{code}": f"Do {rank}." for part in ("title", "reason") for code in ("", "_en", "_uk")}
    row = {"rank": rank, "recommendation_id": f"R{rank}", "action": "replace_at_age", "level": "type"}
    grades = {"urgent": False, "evidence": "strong", "state": "standing", "first_seen_on": date(2025, 1, 1)}
    return row | words | grades | changes


def past(row, run_id, *dropped):
    return {name: value for name, value in row.items() if name not in dropped} | {"run_id": run_id}


def shown(page):
    return page.locator(".action:visible .rank").all_inner_texts()


def test_every_kind_of_action_has_a_name():
    assert set(KINDS) == set(Action.__args__)


@pytest.mark.parametrize(("language", "home"), [("en", ""), ("uk", "uk/")])
def test_from_the_first_screen_to_an_action_and_its_evidence(page, demo, language, home):
    page.set_viewport_size({"width": 1360, "height": 800})
    page.goto((demo.out / "dashboard" / home / "index.html").as_uri())
    periods = demo.rows("FROM period_comparison")
    assert len(periods) == 4
    for row in periods:
        text = page.inner_text(f'[data-figure="latest-{row["indicator"]}"] .value span')
        assert_shown(text, row["latest"], language)
    forecast = demo.one("FROM forecasts WHERE level = 'fleet' AND horizon_days = 90")
    assert f" {round(forecast['expected'])} " in page.inner_text("#flow-by-month h3")
    page.wait_for_selector("#flow-by-month .annotation")
    for part in ("#latest", "#flow-by-month .plot", "#top-actions", "#changes", "#fresh"):
        box = page.locator(part).bounding_box()
        assert box["y"] + box["height"] <= 800
    first = demo.one("FROM recommendations WHERE rank = 1")
    page.locator("#top-actions li a").first.click()
    expect(page.locator(".chosen h2")).to_have_text(first[f"title_{language}"])
    assert_shown(page.inner_text(".chosen strong"), float(f"{first['saving_per_year']:.2g}"), language)
    assert page.locator("#plan tbody tr").count() == len(demo.rows("FROM work_plan"))
    for link in page.locator("main a[href*='.']").all():
        assert (demo.out / "dashboard" / home / link.get_attribute("href").split("#")[0]).is_file()
    page.click(".chosen .evidence")
    expect(page.locator("h1")).to_contain_text(first["component"])


def test_filters_are_shared_by_the_address_and_survive_a_change_of_language(show):
    job = {"due_on": date(2025, 5, 1), "recommendation_id": "R1", "action": "replace_at_age"}
    page = show(
        asset_windows=[window("A", asset_type="pump", site=ODD), window("B", asset_type="fan", site="South")],
        recommendations=[
            action(1, asset_type="pump"),
            action(2, asset_type="fan", site="South", decision="accepted", decision_note=ODD),
            action(3, action="improve_data", level="fleet", state="new"),
            action(4, asset_type="fan", decision="dismissed"),
        ],
        work_plan=[job | {"job_id": "J1", "site": ODD, "asset_id": ODD}],
    )
    page.click("nav [href='actions.html']")
    expect(page.locator(".action .state")).to_have_text(["standing", "accepted", "new"])
    page.select_option("[name=site]", ODD)
    assert (shown(page), page.locator("#plan tbody tr:visible").count()) == (["1", "3"], 1)
    page.click(".language")
    expect(page.locator("html[lang=uk] [name=site]")).to_have_value(ODD)
    page.select_option("[name=site]", "South")
    page.select_option("[name=action]", "replace_at_age")
    assert (shown(page), page.is_visible("#no-jobs"), page.locator("img").count()) == (["2"], True, 0)
    for fragment, seen in {
        "type=__proto__": "#no-match",
        "id=R4": "#closed .chosen",
        "id=R9": "#gone",
    }.items():
        page.goto(f"{page.url.split('#')[0]}#{fragment}")
        expect(page.locator(seen)).to_be_visible()


def test_what_changed_since_the_run_before(show):
    lost = ("assets", "defects", "watched_h", "uptime_h")
    asset = series("asset", asset_id=ODD, asset_type="all", failures=5)
    page = show(
        runs=[RUN | {"run_id": "old", "started_at": END - timedelta(1)}, RUN],
        indicators=[series(), asset],
        indicators_history=[
            past(series(failures=1232, mtbf=470.0), "old", *lost),
            past(asset | {"failures": 3}, "old", *lost),
        ],
        recommendations=[action(1, state="new"), action(2)],
        recommendations_history=[past(action(3, state="resolved"), "run-1", "urgent", "title", "reason")],
    )
    assert page.locator("#changes li").all_inner_texts() == [
        "1 new action",
        "1 action resolved",
        f"2 more failures on record: {ODD}",
        "Mean time between failures (MTBF): 470 h → 468 h",
    ]
    page.click("text=1 new action")
    expect(page.locator(".action:visible .rank")).to_have_text(["1"])


@pytest.mark.parametrize("verdict", ["fleet_changed", "log_silent"])
def test_a_ragged_end_is_not_called_an_improvement(show, verdict):
    page = show(
        indicators=[series()], failure_flow=[month(1), month(2, 0)], period_comparison=period(verdict)
    )
    assert "better" not in page.inner_text("main")
    assert "not judged" in page.inner_text("#latest h2")


@pytest.mark.parametrize(("days", "stale", "old"), [(1, False, False), (3, True, False), (9, True, True)])
def test_a_stale_site_says_so_by_the_readers_clock(page, show, days, stale, old):
    page.clock.set_fixed_time(END + timedelta(days))
    show()
    assert (page.is_visible("#stale"), page.is_visible("#fresh .warning")) == (stale, old)
    assert f"({days} day" in page.inner_text("#fresh")


def test_search_loads_on_demand_and_works_by_keyboard(show):
    names = ["P-10", "P-101", "XP-10", "КР-7", ODD]
    assets = [series("asset", asset_id=name, asset_type="Насос") for name in names]
    page = show(indicators=[series(), series("type", asset_type="Насос"), *assets])
    assert page.evaluate("window.searchIndex") is None
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    expect(page.locator("main")).to_be_focused()
    page.keyboard.press("/")
    expect(page.locator("#search")).to_be_focused()
    for typed, found in {"p10": names[:3], "kp 7": names[3:4], "НАС": ["Насос"], "</SCR": [ODD]}.items():
        page.keyboard.press("Control+a")
        page.keyboard.type(typed)
        expect(page.locator("#found a")).to_contain_text(found)
        assert page.locator("#found a").count() == len(found)
    page.fill("#search", "nothing")
    expect(page.locator("#search-status")).to_have_text("Nothing has that name.")
    page.fill("#search", "p-10")
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Enter")
    page.wait_for_url("**/asset.html#id=P-101")
