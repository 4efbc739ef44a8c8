"""Every example in the calculations' pages prints what the page says."""

import re
import shlex
from pathlib import Path

import pytest

from pipelines.calc.app import TOOLS
from tests.calc_support import calc

ROOT = Path(__file__).parents[3]
PAGES = [ROOT / "docs" / "calculations.md", *sorted((ROOT / "docs" / "calc").glob("*.md"))]


def examples(page):
    for block in re.findall(r"^```console\n(.*?)^```", page.read_text(encoding="utf-8"), re.M | re.S):
        for example in re.split(r"^\$ ", block.replace("\\\n", " "), flags=re.M)[1:]:
            command, _, output = example.partition("\n")
            yield shlex.split(command), output.strip()


@pytest.mark.parametrize(
    ("command", "output"),
    [pytest.param(*each, id=f"{page.stem}-{n}") for page in PAGES for n, each in enumerate(examples(page))],
)
def test_an_example_prints_what_the_page_says(command, output, field, tmp_path, monkeypatch):
    (tmp_path / "data_samples").symlink_to(ROOT / "data_samples")
    (tmp_path / "fieldrel-out").symlink_to(field.out)
    monkeypatch.chdir(tmp_path)
    assert command[:2] == ["fieldrel", "calc"]
    done = calc(*command[2:])
    assert (done.stdout if done.exit_code == 0 else done.stderr).strip() == output


@pytest.mark.parametrize("tool", TOOLS)
def test_a_tool_has_a_page_with_an_example_and_a_line_in_the_index(tool):
    assert any(command[2] == tool for command, _ in examples(ROOT / "docs" / "calc" / f"{tool}.md"))
    assert f"(calc/{tool}.md)" in PAGES[0].read_text(encoding="utf-8")
