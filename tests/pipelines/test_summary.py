"""The summary that a run prints."""

import re
from dataclasses import replace

import pytest

from pipelines.commands.summary import summary_lines
from tests.support import run_plant

JOURNAL = (
    "Дата;Обладнання;Простій, год\n14.01.2025;Н-1;4\n03.03.2025;Н-2;6,5\nвчора;Н-1;3\n22.05.2025;Н-1;3\n"
)


@pytest.fixture(scope="module")
def result(tmp_path_factory):
    folder = tmp_path_factory.mktemp("summary")
    return run_plant(folder, {"журнал.csv": JOURNAL}, '[[source]]\npath = "*.csv"', language="uk").result


def test_a_ukrainian_run_is_summed_up_in_ukrainian(result):
    text = "\n".join(line for line in summary_lines(result) if "/" not in line)
    assert "Попередження: " in text
    assert "Середня тривалість відновлення: 4,5 год" in text
    assert set(re.findall("[A-Za-z_]{2,}", text)) <= {"UTC", "fleet_size"}


def test_many_warnings_do_not_bury_the_result(result):
    lines = list(summary_lines(replace(result, language="en", warnings=tuple("abcde"))))
    assert lines[:3] == ["Warning: a", "Warning: b", "Warning: c"]
    assert lines[3].startswith("More warnings: 2")
    assert lines[5].startswith("Rows: 4 read")
