"""A SIGKILL at every step of the swap, with plain files in place of a run's."""

import itertools
import signal
import subprocess
import sys

import pytest

from pipelines.output.folder import ResultsFolder, drafting

NAMES = ("fieldrel.duckdb", "dashboard/index.html", "dashboard/more.html", "recommendations.xlsx")
PUBLISH = f"""
import itertools, os, pathlib, sys
from pipelines.output.folder import ResultsFolder, drafting

def watch(event, arguments, steps=itertools.count(1)):
    if event in ("os.rename", "os.remove", "os.rmdir") and next(steps) == int(sys.argv[1]):
        os.kill(os.getpid(), 9)

with drafting(ResultsFolder(pathlib.Path("out")), "new") as draft:
    draft.site.mkdir()
    for name in {NAMES}:
        (draft.path / name).write_text("new")
    sys.addaudithook(watch)
"""


@pytest.mark.slow
def test_the_results_are_whole_after_any_step_and_the_next_run_completes_the_swap(tmp_path):
    seen = set()
    for step in itertools.count(1):
        out = tmp_path / str(step) / "out"
        (out / "dashboard").mkdir(parents=True)
        for name in NAMES:
            (out / name).write_text("old")
        done = subprocess.run([sys.executable, "-c", PUBLISH, str(step)], cwd=out.parent, check=False)
        if done.returncode == 0:
            break
        assert done.returncode == -signal.SIGKILL
        database, page, more, workbook = ((out / name).read_text() for name in NAMES)
        assert page == more
        seen.add((database, page, workbook))
        with drafting(ResultsFolder(out), "next"):
            assert {(out / name).read_text() for name in NAMES} == {"old" if step == 1 else "new"}
    assert len(seen) == 4
