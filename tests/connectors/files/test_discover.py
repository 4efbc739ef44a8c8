import pytest

from connectors.errors import InputError
from connectors.files.discover import find_files

NAMES = (
    "b.csv a[1].XLSX old/c.tsv x.dat .d.csv .git/e.csv ~$a.xlsx fieldrel.toml out/fieldrel.duckdb out/r.xlsx"
)


@pytest.mark.parametrize(
    ("pattern", "found"),
    [
        (".", ["a[1].XLSX", "b.csv", "old/c.tsv"]),
        ("**/*", ["a[1].XLSX", "b.csv", "old/c.tsv"]),
        ("*.csv", ["b.csv"]),
        ("*.dat", ["x.dat"]),
        ("a[1].XLSX", ["a[1].XLSX"]),
    ],
)
def test_what_is_found(tmp_path, pattern, found):
    for name in NAMES.split():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).touch()
    assert find_files(pattern, tmp_path) == [tmp_path / name for name in found]
    assert find_files(str(tmp_path / pattern), tmp_path / "old") == [tmp_path / name for name in found]


@pytest.mark.parametrize(("pattern", "word"), [("a.csv", "no such"), ("*.csv", "matches"), (".", "holds no")])
def test_nothing_there(tmp_path, pattern, word):
    with pytest.raises(InputError, match=word):
        find_files(pattern, tmp_path)
