"""The pages of invented warehouses, in Chromium."""

import json

import pytest

from tests.dashboards.warehouses import RUN, month, period, series, window, worded

HOSTILE = '</script><img src=x onerror="alert(1)"><a href="x">{0}</a>&amp; {{7*7}} %{y}'


def column(page, table, key):
    return page.locator(f'[data-table="{table}"] [data-column="{key}"] span').all_inner_texts()


def figure(page, name):
    return page.locator(f'[data-figure="{name}"] .value span').inner_text()


def asset(name, **changes):
    return series("asset", asset_id=name, asset_type="all", **changes)


def test_unknown_figures_say_so_and_why(show):
    page = show(indicators=[series(known_repair_share=0.0)], asset_windows=[window("A")])
    for name in ("mttr_h", "availability", "repair_downtime_h", "cost"):
        assert figure(page, name) == "unknown"
        assert page.locator(f'[data-figure="{name}"] .remark').inner_text()
    formula = page.locator('[data-figure="mtbf"] details')
    assert "÷" not in formula.inner_text()
    formula.locator("summary").click()
    assert "÷" in formula.inner_text()


def test_no_failures_gives_a_bound_and_no_empty_chart(show):
    fleet = series(failures=0, mtbf=None, mtbf_hi=None, mtbf_lo=781.0)
    page = show(indicators=[fleet], failure_flow=[month(1, failures=0), month(2, failures=0)])
    assert "781 h" in page.locator('[data-figure="mtbf"]').inner_text()
    assert (page.locator(".plot").count(), page.locator(".chart.undrawn p").count()) == (0, 3)


def test_a_run_with_no_events_still_has_both_pages(show):
    page = show(runs=[RUN | {"as_of": None}])
    assert page.locator("#nothing").is_visible()
    page.click("#warnings")
    assert page.locator("#unlocks code").all_inner_texts() == ["events"]


@pytest.mark.parametrize(
    ("language", "here", "there"), [("en", "1,234", "1\xa0234"), ("uk", "1\xa0234", "1,234")]
)
def test_each_page_names_the_latest_run_and_links_to_its_translation(show, language, here, there):
    earlier = RUN | {"run_id": "earlier", "started_at": RUN["started_at"].replace(year=2024)}
    page = show(runs=[RUN | {"language": language}, earlier], indicators=[series()])
    steps = [(".language", "failures", here), ("#warnings", "failures", there)]
    steps += [(".language", "rows_loaded", there), ("nav a", "rows_loaded", here)]
    for link, name, shown in steps:
        assert figure(page, name) == shown
        assert page.get_attribute('meta[name="run-id"]', "content") == "run-1"
        page.locator(link).first.click()
        page.wait_for_load_state()
    assert page.get_attribute("html", "lang") == language


def test_assumptions_are_said_on_the_overview(show):
    page = show(
        runs=[RUN | {"synthetic": True, "status": "partial"}],
        indicators=[series(), asset("A"), asset("B"), asset("C")],
        asset_windows=[window("A"), window("B", end_basis="last_record"), window("C", end_basis="retired")],
        data_notes=[{"severity": s, "code": "c"} | worded("message", s) for s in ("info", "warning")],
    )
    for words in (
        "Synthetic",
        "held back",
        "no asset register",
        "3 assets have no commissioning",
        "1 asset fell",
    ):
        assert words in page.inner_text("main")
    assert column(page, "assets", "end_basis") == ["in service", "presumed out of service", "retired"]
    page.get_by_text("1 warning about the data").click()
    page.wait_for_selector("#notes")
    assert page.locator("#notes li p").all_inner_texts() == ["warning", "info"]


def test_nothing_is_said_of_assumptions_that_were_not_made(show):
    register = [{"asset_id": "A", "source": "s", "source_row": 2}]
    page = show(indicators=[series()], asset_windows=[window("A", age_known=True)], assets=register)
    assert page.locator("#caveats, .banner").count() == 0


def test_a_month_with_little_use_does_not_set_the_scale(show):
    months = [month(1), month(2), month(3), month(4, 1, exposure=0.5)]
    page = show(indicators=[series()], failure_flow=months, period_comparison=period())
    page.wait_for_selector(".ytitle")
    assert page.inner_text("#flow-by-month h3").startswith("March 2025")
    assert 6 <= page.evaluate("document.querySelector('.plot')._fullLayout.yaxis.range[1]") < 7


@pytest.mark.parametrize(("failures", "verdict"), [(20, "worse"), (3, "within chance"), (0, "better")])
def test_the_headline_calls_a_month_unusual_only_outside_its_band(show, failures, verdict):
    page = show(
        indicators=[series()], failure_flow=[month(1), month(2, failures)], period_comparison=period()
    )
    headline = page.inner_text("#flow-by-month h3")
    assert headline.startswith(f"February 2025 was {verdict}")
    assert headline.endswith(f"{failures} per 1,000\xa0h, against 2.13")


def test_tables_sort_by_value_with_unknowns_last(show):
    costs = {"P10": 9.0, "P9": None, "P2": 1000.0, "P1": 80.0}
    page = show(indicators=[series(), *(asset(name, cost=cost) for name, cost in costs.items())])
    for expected in (["1,000", "80", "9", "unknown"], ["9", "80", "1,000", "unknown"]):
        page.get_by_role("button", name="Cost").press("Enter")
        assert column(page, "assets", "cost") == expected
    page.get_by_role("button", name="Asset").click()
    assert column(page, "assets", "asset_id") == ["P1", "P2", "P9", "P10"]


def test_long_tables_are_cut_and_say_so(show):
    rejected = [
        {"source": "log", "source_row": n, "raw": "{}"} | worded("reason", "rare" if n == 999 else "common")
        for n in range(1000)
    ]
    page = show(
        indicators=[series(), *(asset(f"A{n}", failures=n) for n in range(10_000))], rejected_rows=rejected
    )
    assert column(page, "assets", "asset_id") == [f"A{n}" for n in range(9999, 9799, -1)]
    assert "first 200 of 10,000" in page.inner_text("#assets")
    page.click("#warnings")
    page.wait_for_selector("#rejected")
    assert column(page, "reasons", "rows") == ["999", "1"]
    assert column(page, "rejected", "reason") == ["common"] * 199 + ["rare"]


def test_users_text_stays_text(show):
    named = {"asset_type": HOSTILE, "unit": HOSTILE}
    page = show(
        indicators=[
            series(unit=HOSTILE),
            series("type", **named),
            series("component", component=HOSTILE, **named),
            series("asset", asset_id=HOSTILE, **named),
        ],
        failure_flow=[month(1, unit=HOSTILE), month(2, unit=HOSTILE)],
        data_notes=[
            {"source": HOSTILE, "severity": "info", "code": "c"} | worded("message", "to {day}", day=HOSTILE)
        ],
        rejected_rows=[
            {"source": HOSTILE, "source_row": 2, "raw": json.dumps({HOSTILE: HOSTILE})}
            | worded("reason", "to {day}", day=HOSTILE)
        ],
    )
    for table, key in (("types", "asset_type"), ("assets", "asset_id")):
        assert column(page, table, key) == [HOSTILE]
    assert page.text_content(".ytitle").endswith(HOSTILE)
    plot = page.locator(".nsewdrag")
    plot.hover(position={"x": plot.bounding_box()["width"] / 4, "y": 100}, force=True)
    assert HOSTILE in page.text_content(".hovertext")
    assert page.locator("img, svg a, .modebar-btn").count() == 0
    page.goto(page.url.replace("index.html", "uk/quality.html"))
    assert page.inner_text("#notes li p") == f"до {HOSTILE}\n{HOSTILE}"
    assert f"{HOSTILE}: {HOSTILE}" in page.inner_text("#rejected")
    assert page.locator("img").count() == 0
