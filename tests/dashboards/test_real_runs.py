"""The pages of whole runs, compared with what SQL gives."""

import pytest
from babel.numbers import parse_decimal

from tests.support import run_plant

FIGURES = ("failures", "mtbf", "mttr_h", "availability", "repair_downtime_h", "cost")


def number(text, language):
    value = float(parse_decimal(text.removesuffix("%"), language))
    return value / 100 if text.endswith("%") else value


def assert_shown(text, value, language):
    if value is None:
        assert text in ("unknown", "невідомо", "no failures", "без відмов")
    else:
        # A column's smallest figure keeps two digits.
        decimals = len(text.partition("," if language == "uk" else ".")[2])
        rounding = 0.00005 if text.endswith("%") else min(0.5 / 10**decimals, 0.05 * abs(value))
        assert number(text, language) == pytest.approx(value, abs=rounding * 1.001)


@pytest.mark.parametrize(("language", "home"), [("en", ""), ("uk", "uk/")])
def test_the_demo_shows_the_numbers_of_sql(page, demo, language, home):
    page.goto((demo.out / "dashboard" / home / "index.html").as_uri())
    run = demo.one("FROM runs")
    assert page.get_attribute('meta[name="run-id"]', "content") == run["run_id"]
    assert page.locator("#synthetic").is_visible()
    fleet = demo.one("FROM indicators WHERE level = 'fleet'")
    for name in FIGURES:
        assert_shown(page.inner_text(f'[data-figure="{name}"] .value span'), fleet[name], language)
    types = demo.frame("FROM indicators WHERE level = 'type' ORDER BY failures DESC, asset_type")
    for name in FIGURES:
        cells = page.locator(f'#types [data-column="{name}"] span').all_inner_texts()
        for text, value in zip(cells, types[name], strict=True):
            assert_shown(text, value, language)
    page.goto(page.url.replace("index.html", "quality.html"))
    for name in ("rows_read", "rows_loaded", "rows_merged", "rows_rejected"):
        assert number(page.inner_text(f'[data-figure="{name}"] .value span'), language) == run[name]
    assert page.locator("#notes li").count() == len(demo.rows("FROM data_notes"))


def test_the_charts_draw_the_numbers_of_sql(page, demo):
    page.goto((demo.out / "dashboard" / "index.html").as_uri())
    page.wait_for_selector("#mcf path.js-line", state="attached")
    for chart, axis in (("flow-by-month", "calendar"), ("flow-by-age", "age")):
        assert page.locator(f"#{chart} path.js-fill").count() > 0
        scale = number(page.text_content(f"#{chart} .ytitle").split()[-2], "en")
        drawn = page.eval_on_selector(f"#{chart} .plot", "plot => plot.data.at(-1)")
        flow = demo.rows(
            f"FROM failure_flow WHERE level = 'fleet' AND axis = '{axis}' AND exposure > 0 "
            "ORDER BY month, age_from"
        )
        for row, height, symbol in zip(flow, drawn["y"], drawn["marker"]["symbol"], strict=True):
            assert symbol.startswith("triangle") or height == pytest.approx(row["omega"] * scale)
    mcf = demo.frame("FROM mcf WHERE level = 'fleet' ORDER BY age")
    assert page.eval_on_selector("#mcf .plot", "plot => plot.data.at(-1).y") == mcf["mcf"].to_list()
    assert page.locator("#mcf path.js-line").count() == 1


@pytest.mark.parametrize(
    "file",
    ["index.html", "actions.html", "quality.html", "uk/index.html", "uk/actions.html", "uk/quality.html"],
)
def test_pages_fit_a_phone(page, demo, file):
    page.set_viewport_size({"width": 360, "height": 720})
    page.goto((demo.out / "dashboard" / file).as_uri())
    assert page.evaluate("document.documentElement.scrollWidth") <= 360


def test_a_three_row_log_says_what_it_lacks(page, tmp_path):
    log = "asset_id,started_at\nP1,2025-01-05 08:00\nP2,2025-01-12 09:00\nP1,2025-01-30 10:00\n"
    results = run_plant(tmp_path, {"events.csv": log})
    page.goto((results.out / "dashboard" / "index.html").as_uri())
    assert page.inner_text('[data-figure="failures"] .value span') == "3"
    assert page.inner_text('[data-figure="mttr_h"] .value span') == "unknown"
    assert page.locator("#flow-by-month .plot").count() == 0
    page.goto(page.url.replace("index.html", "quality.html"))
    assert {"assets", "events.cost", "events.component"} <= set(
        page.locator("#unlocks code").all_inner_texts()
    )


def test_the_overview_of_ready_lives_gives_their_law(page, tmp_path):
    lives = "".join(f"{100 * n},{int(n < 9)}\n" for n in range(1, 12))
    results = run_plant(tmp_path, {"lifetimes.csv": "time,failed\n" + lives})
    page.goto((results.out / "dashboard" / "index.html").as_uri())
    law, weibull = (
        results.one(f"FROM life_fits WHERE {w}") for w in ("selected", "distribution = 'weibull'")
    )
    for name, fit in (("shape", weibull), ("mean_life", law), ("b10", law)):
        assert_shown(page.inner_text(f'#laws [data-column="{name}"] span'), fit[name], "en")
    for name, fit in (("shape", weibull), ("mean_life", law)):
        _, lo, _, hi = page.inner_text(f'#laws [data-column="{name}"] small').split()
        assert_shown(lo, fit[f"{name}_lo"], "en")
        assert_shown(hi, fit[f"{name}_hi"], "en")
