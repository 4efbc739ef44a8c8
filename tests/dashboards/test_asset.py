"""asset.html: the list of assets, and one asset's page."""

import re
import tomllib
from datetime import timedelta

import pytest

from dashboards import links
from dashboards.data import assets
from dashboards.language import Language
from dashboards.site import build_site
from tests.dashboards.warehouses import START, series, window, write
from tests.support import run_plant

ODD_NAMES = ["<img src=x onerror=alert(1)>", "</script>", "a&b#c=d+e", "__proto__", "%{x}", 'Н "1" \\ {id}']


def visit(page, site, address):
    page.goto("about:blank")
    page.goto(f"{site.as_uri()}/{address}")
    page.wait_for_selector('#view[aria-busy="false"]')


def cells(page, table, column):
    return page.locator(f'[data-table="{table}"] [data-column="{column}"] > span').all_text_contents()


def event(number, asset_id, **changes):
    return {
        "event_no": number,
        "asset_id": asset_id,
        "kind": "failure",
        "started_at": START + timedelta(hours=number),
        "source": "log.csv",
        "source_row": number + 1,
    } | changes


def counted(record):
    kept = {name: record[name] for name in ("event_no", "asset_id", "kind", "started_at")}
    return kept | {"asset_type": "all", "component": "x", "age": 0, "hours": 0, "unfinished": False}


@pytest.mark.parametrize(("code", "home"), [("en", ""), ("uk", "uk/")])
def test_an_asset_of_the_demo_shows_the_numbers_of_sql(page, demo, code, home):
    lang = Language(code, demo.one("FROM runs")["timezone"])
    drift = demo.one("FROM remaining_life WHERE parameter IS NOT NULL ORDER BY median_days LIMIT 1")
    own = f"asset_id = '{drift['asset_id']}'"
    visit(page, demo.out / "dashboard", home + links.asset(drift["asset_id"]))

    indicators = demo.one(f"FROM indicators WHERE {own}")
    peers = demo.one(f"FROM indicators WHERE level = 'type' AND asset_type = '{drift['asset_type']}'")
    for name in ("failures", "mtbf", "mttr_h", "availability", "repair_downtime_h", "cost"):
        show = lang.percent if name == "availability" else lang.number
        assert page.text_content(f'[data-figure="{name}"] .value span') == show(indicators[name])
        assert show(peers[name]) in page.text_content(f'[data-figure="{name}"] .remark span:last-child')
    verdict = demo.one(f"FROM bad_actors WHERE {own}")["verdict"]
    assert page.get_attribute("#peers h3", "data-verdict") == verdict

    forecasts = demo.frame(f"FROM forecasts WHERE {own} ORDER BY horizon_days")
    expected = forecasts["expected"]
    assert cells(page, "forecast", "expected") == [*map(lang.column(expected), expected)]
    lives = demo.rows(f"FROM remaining_life WHERE {own} AND parameter IS NULL AND median_left IS NOT NULL")
    shown = zip(cells(page, "lives", "component"), cells(page, "lives", "median_left"), strict=True)
    assert lives and dict(shown) == {row["component"]: lang.number(row["median_left"]) for row in lives}

    days = re.findall(r"(\d+) (?:day|д)", page.text_content("#drift-0 h3"))
    assert days == [lang.whole(drift[name]) for name in ("median_days", "lo_days", "hi_days")]
    fit = demo.one(f"FROM drift_fits WHERE {own}")
    readings = demo.frame(f"FROM drift_paths WHERE {own} AND kind = 'reading' ORDER BY age")
    drawn, shapes = page.eval_on_selector("#drift-0 .plot", "p => [p.data.at(-1).y, p.layout.shapes]")
    assert drawn == readings["value"].to_list()
    assert [shape["y0"] for shape in shapes[:2]] == [fit["upper_limit"], fit["warning_level"]]
    assert shapes[2]["x0"] == drift["act_by"].isoformat()
    health = demo.one(f"FROM health_index WHERE {own}")["health"]
    assert page.text_content('[data-figure="health"] .value span') == lang.percent(health, 0)

    action = demo.one(f"FROM recommendations WHERE {own} AND action = 'act_before_limit'")
    link = page.locator("#actions a", has_text=action[f"title_{code}"])
    assert link.get_attribute("href") == links.action(action["recommendation_id"])


def test_the_page_fits_a_phone(page, demo):
    page.set_viewport_size({"width": 360, "height": 720})
    measured = demo.one("FROM drift_fits ORDER BY asset_id LIMIT 1")["asset_id"]
    for address in ("uk/asset.html", "uk/" + links.asset(measured)):
        visit(page, demo.out / "dashboard", address)
        assert page.evaluate("document.documentElement.scrollWidth") <= 360


def test_every_asset_is_reached_by_paging_sorting_or_filtering(show, tmp_path):
    names = [f"P-{number}" for number in range(60)]
    page = show(
        asset_windows=[window(name, site="AB"[number % 2]) for number, name in enumerate(names)],
        indicators=[
            series("asset", asset_type="all", asset_id=name, failures=number)
            for number, name in enumerate(names)
        ],
    )
    visit(page, tmp_path / "site", links.asset("P-60"))
    assert page.text_content("#unknown") == "This run has no asset named “P-60”."
    seen = []
    for _ in range(3):
        seen += cells(page, "assets", "asset_id")
        page.get_by_role("button", name="Next").press("Enter")
    assert seen == names[::-1]
    page.get_by_role("button", name="Asset").click()
    assert cells(page, "assets", "asset_id") == names[:25]
    page.select_option('.finder [name="site"]', label="B")
    page.fill(".finder input", "p-1")
    assert cells(page, "assets", "asset_id") == ["P-1", "P-11", "P-13", "P-15", "P-17", "P-19"]
    page.get_by_role("link", name="P-19").click()
    assert page.text_content('#figures [data-figure="failures"] .value span') == "19"


def test_records_are_whole_across_files_and_those_outside_the_window_are_marked(show, tmp_path, monkeypatch):
    monkeypatch.setattr(assets, "RECORDS_PER_FILE", 100)
    monkeypatch.setattr(assets, "FILES_PER_READ", 3)
    records = [event(n, "A" if n <= 30 else "B" if n <= 780 else "C") for n in range(1, 801)]
    page = show(
        asset_windows=[window(name) for name in "ABC"],
        indicators=[series("asset", asset_type="all", asset_id="B", failures=747)],
        events=records,
        counted_events=[counted(record) for record in records if record["event_no"] not in (31, 301, 780)],
    )
    visit(page, tmp_path / "site", links.asset("B"))
    page.fill("#events .finder input", "401")
    address = page.get_attribute("#events tbody a", "href")
    visit(page, tmp_path / "site", address)
    assert page.text_content("#events h2") == "750 records"
    assert page.text_content("#timeline h3").startswith("747 failures")
    assert page.text_content("tr[aria-current] .origin") == "log.csv, row 401"
    assert 0 < page.locator("tr[aria-current]").bounding_box()["y"] < page.viewport_size["height"]
    assert len(cells(page, "events", "source_row")) == 25
    page.select_option('#events [name="counted"]', label="Not counted")
    assert cells(page, "events", "source_row") == ["781", "302", "32"]
    assert page.locator(".uncounted").count() == 3
    visit(page, tmp_path / "site", address.replace("id=B", "id=A"))
    assert page.locator("#no-record").is_visible()


def test_a_link_follows_its_record_into_the_next_run_and_marks_no_other(page, tmp_path):
    def run(name, *descriptions):
        records = [event(n, "A", started_at=START, description=d) for n, d in enumerate(descriptions, 1)]
        write(tmp_path / f"{name}.duckdb", asset_windows=[window("A")], events=records)
        build_site(tmp_path / f"{name}.duckdb", tmp_path / name)
        return tmp_path / name

    visit(page, run("first", "seal", "belt", "fuse", "fuse"), links.asset("A"))
    _, fuse, belt, seal = page.eval_on_selector_all("#events tbody a", "all => all.map(a => a.hash)")
    later = run("later", "motor", "seal", "fuse", "fuse")
    for link, rows in ((seal, ["3"]), (belt, []), (fuse, ["4"])):
        visit(page, later, f"asset.html{link}")
        assert page.locator('tr[aria-current] [data-column="source_row"]').all_text_contents() == rows
        assert page.locator("#no-record").count() == (not rows)


def test_odd_names_stay_text_and_the_override_is_valid_toml(show, tmp_path):
    names = sorted(ODD_NAMES)
    records = [event(n, name, component=name, description=name) for n, name in enumerate(names, 1)]
    page = show(
        asset_windows=[window(name, asset_type=name, end_basis="last_record") for name in names],
        indicators=[series("asset", asset_type=name, asset_id=name) for name in names],
        events=records,
        counted_events=[counted(record) for record in records],
    )
    visit(page, tmp_path / "site", "asset.html")
    assert cells(page, "assets", "asset_type") == names
    for name in names:
        page.get_by_role("link", name=name, exact=True).click()
        page.wait_for_selector('#view[aria-busy="false"] #about')
        assert [page.text_content("h1"), *cells(page, "events", "description")] == [name, name]
        assert tomllib.loads(page.text_content("#presumed pre")) == {"asset": {name: {"in_service": True}}}
        assert "<img" not in page.eval_on_selector("#timeline .plot", "plot => plot.data[0].hovertext[0]")
        assert page.locator("#view img").count() == 0
        page.go_back()


def test_assets_known_only_from_readings_or_a_history(page, tmp_path):
    wear = [1.0, 2.1, 2.9, 4.0, 5.1, 5.9]
    files = {
        "measurements.csv": "asset_id,parameter,age,value,upper_limit\n"
        + "".join(f"L,<b>wear</b>,{100 * n},{value},10\n" for n, value in enumerate(wear)),
        "histories.csv": "asset_id,age,kind\nH,10,failure\nH,50,failure\nH,100,end\n",
    }
    results = run_plant(tmp_path, files)
    site = results.out / "dashboard"
    visit(page, site, links.asset("L", show="drift"))
    left = results.one("FROM remaining_life WHERE asset_id = 'L'")["median_left"]
    assert f"in about {left:.0f} " in page.text_content("#drift-0 h3")
    assert page.text_content("#drift-0 .ytitle") == "<b>wear</b>"
    assert cells(page, "measurements", "source_row") == ["7", "6", "5", "4", "3", "2"]
    assert page.locator("#figures, #timeline").count() == 0
    visit(page, site, links.asset("H"))
    assert page.text_content('[data-figure="mtbf"] .value span') == "50"
    assert page.eval_on_selector("#timeline .plot", "plot => plot.data[0].x") == [10, 50]
    assert cells(page, "histories", "source_row") == ["4", "3", "2"]
