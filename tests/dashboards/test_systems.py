import duckdb
import pytest


def test_the_demo_system_shows_the_warehouses_figures(demo, page):
    with duckdb.connect(demo.out / "fieldrel.duckdb", read_only=True) as connection:
        blocks = connection.sql("SELECT block, saved_h_per_year FROM system_blocks ORDER BY rank").fetchall()
    page.set_viewport_size({"width": 390, "height": 800})
    page.goto((demo.out / "dashboard" / "index.html").as_uri())
    page.click("nav [href='systems.html']")
    assert page.locator(".rbd-block").count() == len(blocks)
    assert page.inner_text(".weakest a") == blocks[0][0]
    shown = page.locator("td[data-column=saved_h_per_year]").all_inner_texts()
    assert [float(text) for text in shown] == pytest.approx([saved for _, saved in blocks], abs=0.051)
    assert page.evaluate("document.documentElement.scrollWidth") <= 390


def test_with_no_systems_there_is_no_page(show, tmp_path):
    assert show().locator("nav [href='systems.html']").count() == 0
    assert not (tmp_path / "site" / "systems.html").exists()
