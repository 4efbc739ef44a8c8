import re
from importlib.metadata import version

import pytest

from tests.support import Results, fieldrel

LOG = """asset_id,started_at,restored_at
P1,2025-01-05 08:00,2025-01-05 18:00
P2,2025-01-12 08:00,2025-01-12 10:00
P1,2025-01-20 08:00,2025-01-20 11:00
"""


def test_help_names_the_commands_and_version_the_release(tmp_path):
    commands = re.findall(r"^  (\w+)  ", fieldrel("--help", cwd=tmp_path).stdout, re.MULTILINE)
    assert {"demo", "run", "init", "sql"} <= set(commands)
    assert fieldrel("--version", cwd=tmp_path).stdout == f"fieldrel {version('fieldrel')}\n"


@pytest.mark.parametrize("language", ["en", pytest.param("uk", marks=pytest.mark.slow)])
def test_demo_says_that_it_is_synthetic_and_which_page_to_open(tmp_path, language):
    done = fieldrel("demo", "--lang", language, cwd=tmp_path, env={"PYTHONIOENCODING": "ascii"})
    assert done.returncode == 0, done.stderr
    results = Results(tmp_path / "fieldrel-out")
    page = results.out / "dashboard/index.html"
    run = results.one("FROM runs")
    assert (run["synthetic"], run["language"], run["status"]) == (True, language, "ok")
    synthetic, open_page = {"en": ("synthetic", "Open"), "uk": ("синтетичні", "Відкрийте")}[language]
    assert synthetic in done.stdout
    assert f"{open_page}: {page}" in done.stdout
    html = page.read_text(encoding="utf-8")
    assert f'<html lang="{language}"' in html
    assert f'name="run-id" content="{run["run_id"]}"' in html


@pytest.mark.slow
def test_run_prints_results_and_progress_apart_and_can_be_repeated(tmp_path):
    (tmp_path / "log.csv").write_text(LOG)
    (tmp_path / "fieldrel.toml").write_text("observed_from = 2025-01-01\nas_of = 2025-06-01\n")
    results = Results(tmp_path / "мої results")
    arguments = ("run", "--out", results.out, "--as-of", "2025-01-31")

    first = fieldrel(*arguments, cwd=tmp_path)
    assert first.returncode == 0, first.stderr
    assert "Rows: 3 read = 3 loaded + 0 merged + 0 rejected" in first.stdout
    # Two pumps for 720 h each, less 15 h of repair, over three failures.
    assert "MTBF: 475 h" in first.stdout
    assert "MTTR: 5 h; availability: 98.96%" in first.stdout
    assert "ingest" in first.stderr
    assert "Rows:" not in first.stderr
    tables = results.tables()

    second = fieldrel(*arguments, cwd=tmp_path)
    assert (second.returncode, second.stdout) == (0, first.stdout)
    assert results.tables() == tables
    assert len(results.rows("FROM runs")) == 2
