"""The documented queries, on the demo."""

import json
import re
from pathlib import Path

import pytest

from tests.support import fieldrel

PAGE = Path(__file__).parents[2] / "docs/queries.md"


@pytest.mark.slow
def test_each_documented_query_gives_rows(tmp_path):
    queries = re.findall(r"```sql\n(.*?)```", PAGE.read_text(encoding="utf-8"), re.DOTALL)
    assert len(queries) == 10
    assert fieldrel("demo", cwd=tmp_path).returncode == 0
    for query in queries:
        done = fieldrel("sql", query, "--format", "json", cwd=tmp_path)
        assert done.returncode == 0, done.stderr
        assert json.loads(done.stdout), query
