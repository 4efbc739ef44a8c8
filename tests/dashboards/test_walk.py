"""A manager's whole way through the demo, by clicks alone: overview, action, evidence, source row."""

import csv
from pathlib import Path

import pytest

from dashboards.language import Language

SAMPLE = Path(__file__).parents[2] / "data_samples" / "en"


@pytest.mark.parametrize("code", ["en", pytest.param("uk", marks=pytest.mark.slow)])
def test_from_the_overview_to_an_action_its_evidence_and_its_source_row(page, demo, code):
    lang = Language(code, demo.one("FROM runs")["timezone"])
    page.goto((demo.out / "dashboard" / "index.html").as_uri())
    if code == "uk":
        page.click("a.language")
        page.wait_for_selector('html[lang="uk"] footer')
    fleet = demo.one("FROM indicators WHERE level = 'fleet'")
    assert page.text_content('#whole [data-figure="mtbf"] .value span') == lang.number(fleet["mtbf"])
    ahead = demo.one("FROM forecasts WHERE level = 'fleet' AND horizon_days = 90")
    assert f" {lang.whole(ahead['expected'])} " in page.text_content("#flow-by-month h3")
    worn = demo.one("FROM life_periods WHERE level = 'fleet' AND period = 'wear_out'")
    assert lang.rounded(worn["age_from"], 3) in page.text_content("#flow-by-age h3")

    action = demo.one("FROM recommendations WHERE action = 'replace_at_age' ORDER BY rank LIMIT 1")
    page.locator("#top-actions").get_by_role("link", name=action[f"title_{code}"]).click()
    card = page.locator(".action:focus")
    assert card.get_attribute("data-id") == action["recommendation_id"]
    assert card.locator(".worth strong").text_content() == lang.rounded(action["saving_per_year"])

    card.locator(".evidence").click()
    page.wait_for_selector('#view[aria-busy="false"] #cost:focus')
    series = f"asset_type = '{action['asset_type']}' AND component = '{action['component']}'"
    policy = demo.one(f"FROM policies WHERE {series} AND selected")
    assert page.text_content("h1") == action["component"]
    assert lang.number(1000 * policy["cost_rate"]) in page.text_content("#cost-curve h3")
    assert lang.rounded(policy["replace_at"]) in page.text_content("#cost-curve h3")

    page.locator("#records tbody a").first.click()
    record = demo.one(f"""
        FROM events SEMI JOIN (FROM counted_events WHERE {series} AND kind = 'failure') USING (event_no)
        ORDER BY started_at DESC LIMIT 1""")
    origin = lang.text("{source}, row {row}", source=record["source"], row=record["source_row"])
    assert page.text_content("#events tr[aria-current] .origin") == origin
    assert (page.text_content("h1"), page.get_attribute("html", "lang")) == (record["asset_id"], code)
    export = SAMPLE / record["source"]
    row = list(csv.reader(export.read_text(encoding="utf-8-sig").splitlines()))[record["source_row"] - 1]
    assert {record["event_id"], page.text_content('tr[aria-current] [data-column="description"]')} <= set(row)
