import pytest

from tests.support import Results, fieldrel


@pytest.fixture(scope="session")
def field(tmp_path_factory):
    """The English demo's results; pass `--out field.out`."""
    folder = tmp_path_factory.mktemp("field")
    done = fieldrel("demo", cwd=folder)
    assert done.returncode == 0, done.stderr
    return Results(folder / "fieldrel-out")
