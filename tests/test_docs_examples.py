"""The manual's examples run as written. calc/ and the SQL of queries.md have tests of their own."""

import re
import shlex
import shutil
import subprocess
import sys

import polars as pl
import pytest

from tests.support import Results, fieldrel
from tests.test_docs import DOCS, ROOT, read

pytestmark = pytest.mark.slow


def blocks(page, *languages):
    found = re.findall(r"^```(\w+)\n(.*?)^```", read(page), re.M | re.S)
    return [(language, text) for language, text in found if language in languages]


def examples(page):
    return blocks(page, "sh", "python", *([] if page.name == "queries.md" else ["sql"]))


PAGES = [
    page
    for page in (ROOT / "README.md", *sorted(DOCS.rglob("*.md")))
    if page.parent.name != "calc" and examples(page)
]


@pytest.fixture(scope="module")
def prepared(tmp_path_factory):
    """A folder after `make demo`, with the journals that the manual shows."""
    folder = tmp_path_factory.mktemp("manual")
    assert fieldrel("demo", cwd=folder).returncode == 0
    for page, name in (("your-data.md", "journal.csv"), ("quick-start.uk.md", "журнал.csv")):
        (folder / name).write_text(blocks(DOCS / page, "csv")[0][1], encoding="utf-8")
    pl.read_csv(folder / "journal.csv").write_excel(folder / "work_orders.xlsx")
    return folder


def commands(script, folder):
    """The arguments of each `fieldrel` line, with a real action's id for the made-up one."""
    for line in script.splitlines():
        if "R0123ABCDE" in line:
            first = Results(folder / "fieldrel-out").one("FROM recommendations WHERE rank = 1")
            line = line.replace("R0123ABCDE", first["recommendation_id"])
        words = shlex.split(re.sub(r" > \S+$", "", line), comments=True)
        if words and words[0].endswith("fieldrel"):
            # serve never ends, so only its flags are checked here; tests/pipelines/serve runs it.
            yield words[1:] + ["--help"] * (words[1] == "serve")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_the_examples_of_a_page_run(page, prepared, tmp_path):
    folder = shutil.copytree(prepared, tmp_path / "plant")
    for language, text in examples(page):
        if language == "python":
            subprocess.run([sys.executable, "-c", text], cwd=folder, check=True)
            continue
        for arguments in commands(text, folder) if language == "sh" else [["sql", text]]:
            done = fieldrel(*arguments, cwd=folder)
            assert done.returncode == 0, f"{arguments}: {done.stderr}"
            assert "(0 rows)" not in done.stdout, arguments
