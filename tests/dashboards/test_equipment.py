from datetime import UTC, datetime

import numpy as np
import pytest
from scipy.stats import weibull_min

from dashboards import links
from dashboards.language import UNITS, Language
from dashboards.site import build_site
from tests.dashboards import warehouses
from tests.support import run_plant

SEAL = "asset_type = 'Feed pump' AND component = 'Mechanical seal'"
HOSTILE = ("<img src=x onerror=alert(1)>", "</script>", "a&b#c=d+e", "__proto__", "%{x}")


def visit(page, folder, address):
    page.goto("about:blank")
    page.goto(f"{folder.as_uri()}/{address}")
    page.wait_for_selector('#view[aria-busy="false"]')


def follow(page, name):
    page.locator("#view").get_by_role("link", name=name, exact=True).first.click()
    page.locator("h1").get_by_text(name, exact=True).wait_for()


def value(page, name):
    return page.text_content(f'[data-figure="{name}"] .value span')


def traces(page, chart):
    return page.eval_on_selector(f"#{chart} .plot", "plot => plot.data")


@pytest.mark.parametrize(("code", "home"), [("en", ""), ("uk", "uk/")])
def test_from_the_list_of_types_to_a_source_row(page, demo, code, home):
    lang = Language(code)
    visit(page, demo.out / "dashboard", f"{home}equipment.html")
    follow(page, "Feed pump")
    follow(page, "Mechanical seal")
    series = demo.one(f"FROM indicators WHERE {SEAL}")
    for name in ("failures", "mtbf", "mttr_h", "repair_downtime_h", "cost"):
        assert value(page, name) == lang.number(series[name])
    assert value(page, "b10") == lang.number(demo.one(f"FROM life_fits WHERE {SEAL} AND selected")["b10"])
    assert page.text_content("#probability h3") == lang.text(
        "The risk of failure grows with age: it wears out"
    )
    titles = demo.frame(f"SELECT title_{code} FROM recommendations WHERE {SEAL} ORDER BY rank").to_series()
    assert page.locator("#actions li a").all_text_contents() == titles.to_list() != []

    latest = demo.one(f"""
        FROM events SEMI JOIN (FROM counted_events WHERE {SEAL} AND kind = 'failure') USING (event_no)
        ORDER BY started_at DESC LIMIT 1""")
    row = page.locator("#records tbody tr").first
    assert (
        row.locator('[data-column="source_row"]').text_content()
        == f"{latest['source_row']}{latest['source']}"
    )


def test_charts_draw_the_warehouse_on_a_phone(page, demo):
    page.set_viewport_size({"width": 390, "height": 800})
    visit(page, demo.out / "dashboard", links.equipment("Feed pump", "Mechanical seal", "cost"))
    assert page.evaluate("document.documentElement.scrollWidth") == 390
    assert abs(page.locator("#cost").bounding_box()["y"]) < 100
    policy = demo.one(f"FROM policies WHERE {SEAL} AND selected")
    (best,) = (trace for trace in traces(page, "cost-curve") if trace.get("name") == "Best interval")
    assert best["x"] + best["y"] == pytest.approx([policy["replace_at"], 1000 * policy["cost_rate"]])

    fit = demo.one(f"FROM life_fits WHERE {SEAL} AND selected AND distribution = 'weibull'")
    law = weibull_min(fit["shape"], scale=fit["scale"])
    survival, hazard = (
        next(trace for trace in traces(page, chart) if trace.get("name") == "Fitted: Weibull")
        for chart in ("survival", "hazard")
    )
    ages = np.array(survival["x"])
    assert survival["y"] == pytest.approx(100 * law.sf(ages), rel=1e-4)
    assert hazard["y"] == pytest.approx(10_000 * law.pdf(ages) / law.sf(ages), rel=1e-4)
    fitted = demo.frame(f"FROM fitted_curves WHERE {SEAL} ORDER BY age")
    band = [*fitted["survival_hi"], *fitted["survival_lo"].reverse()]
    assert traces(page, "survival")[2]["y"] == pytest.approx([100 * share for share in band], rel=1e-4)
    first = demo.one(f"FROM duration_curves WHERE {SEAL} AND kind = 'failure' ORDER BY duration_h LIMIT 1")
    band = traces(page, "repairs")[0]["y"]
    assert first["p_done_lo"] < first["p_done"] < first["p_done_hi"]
    assert [band[-1], band[0]] == pytest.approx(
        [100 * first["p_done_lo"], 100 * first["p_done_hi"]], rel=1e-4
    )


def test_wear_out_is_shaded_and_a_repaired_component_gets_no_law(page, demo):
    visit(page, demo.out / "dashboard", links.equipment("Air compressor", "Air end"))
    period = demo.one("FROM life_periods WHERE component = 'Air end' AND period = 'wear_out'")
    shapes = page.eval_on_selector("#flow-by-age .plot", "plot => plot.layout.shapes.map(s => [s.x0, s.x1])")
    assert [period["age_from"], period["age_to"]] in shapes
    assert [period["age_from_lo"], period["age_from_hi"]] in shapes
    assert page.locator("#life .plot").count() == 0
    assert "no law of life holds" in page.text_content("#life")


def test_ready_data_needs_no_calendar(page, tmp_path):
    lives = "".join(f"Fan,Rotor,{100 * n},{int(n < 9)}\n" for n in range(1, 12))
    ages = "".join(f"E{n},Engine,{10 * n + 70 * k},failure\n" for n in range(1, 5) for k in range(5))
    files = {
        "lifetimes.csv": "asset_type,component,time,failed\n" + lives,
        "histories.csv": "asset_id,asset_type,age,kind\n" + ages,
    }
    site = run_plant(tmp_path, files, "".join(f'[[source]]\npath = "{name}"\n' for name in files)).out
    site /= "dashboard"
    visit(page, site, "equipment.html")
    follow(page, "Fan")
    follow(page, "Rotor")
    assert (value(page, "failures"), value(page, "mtbf")) == ("8", "825")
    assert (page.locator("#life .plot").count(), page.locator("#flow").count()) == (3, 0)
    assert page.text_content('#lifetimes [data-column="source_row"]') == "2lifetimes.csv"
    visit(page, site, links.equipment("Engine"))
    assert (page.locator("#mcf .plot").count(), page.locator("#flow-by-month, #assets a").count()) == (1, 0)
    assert page.locator("#histories tbody tr").count() == 10


def test_names_stay_text_and_an_unknown_one_is_said_to_be(page, tmp_path):
    rows = [warehouses.series("type", asset_type=name, failures=n) for n, name in enumerate(HOSTILE, 1)]
    rows += [warehouses.series("component", asset_type=name, component=name, failures=7) for name in HOSTILE]
    warehouses.write(tmp_path / "w.duckdb", indicators=rows)
    build_site(tmp_path / "w.duckdb", tmp_path / "site")
    visit(page, tmp_path / "site", links.equipment("constructor"))
    assert "no such type" in page.text_content("#view [role=alert]")
    for failures, name in enumerate(HOSTILE, 1):
        follow(page, name)
        assert (value(page, "failures"), page.locator("#view img").count()) == (str(failures), 0)
        page.click("#components a")
        page.wait_for_selector("#components", state="detached")
        assert (page.text_content("h1"), value(page, "failures")) == (name, "7")
        page.go_back()
        page.go_back()


@pytest.mark.parametrize(("code", "home"), [("en", ""), ("uk", "uk/")])
def test_the_browser_words_things_as_python_does(page, demo, code, home):
    visit(page, demo.out / "dashboard", f"{home}equipment.html")
    lang = Language(code, demo.one("FROM runs")["timezone"])
    numbers, shares = [0, 0.0012345, 7, 999.6, 1234, -12345.6], [0, 0.98184, 0.999996, 1]
    assert page.evaluate("all => all.map(lang.number)", numbers) == [lang.number(n) for n in numbers]
    assert page.evaluate("all => all.map(n => lang.percent(n))", shares) == [lang.percent(n) for n in shares]
    for column in ([3, 1.9, 0.99], [12, 7], [0.004, 15000.5], [13.84, 3.19, 0]):
        shown = page.evaluate("all => all.map(lang.column(all))", column)
        assert shown == [lang.column(column)(n) for n in column]
    assert page.evaluate("all => all.map(lang.unit)", [*UNITS, "rev"]) == [*map(lang.unit, UNITS), "rev"]
    forms, counts = ("{count} asset watched", "{count} assets watched"), [0, 1, 3, 11, 21, 1002]
    plurals = page.evaluate("([forms, all]) => all.map(n => lang.plural(...forms, n))", [forms, counts])
    assert plurals == [lang.plural(*forms, n) for n in counts]
    template = "{n:,.0f} {n:.1f} {n} {share:.0%} {share:.2g} {{n}} {name}"
    values = {"n": 12345.67, "share": 0.256, "name": "{n}$&"}
    assert page.evaluate("both => lang.text(...both)", [template, values]) == lang.text(template, **values)
    finding = ["{rate} per {per}", '{"rate": 37000, "per": "2025-01-02"}', ""]
    assert page.evaluate("all => lang.stored(...all)", finding) == lang.stored(*finding)
    late = datetime(2025, 8, 31, 23, 30, tzinfo=UTC)
    assert page.evaluate("at => lang.moment(at)", 1000 * late.timestamp()) == lang.moment(late)
