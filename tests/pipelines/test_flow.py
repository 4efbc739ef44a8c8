import pytest

from connectors.errors import InputError, TransientError
from connectors.warehouse.writer import open_writer
from pipelines.run import StageSummary
from tests.support import Results, fieldrel, run_plant

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    """A real, temporary Prefect server, and no waiting between attempts."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PREFECT_HOME", str(tmp_path_factory.mktemp("prefect")))
        patch.setattr("pipelines.flow.RETRY_DELAYS_S", [0.0, 0.0, 0.0])
        from prefect.testing.utilities import prefect_test_harness

        with prefect_test_harness(server_startup_timeout=120):
            yield


def failing(error, times, attempts):
    def fetch(run):
        attempts.append(run.run_id)
        with open_writer(run.database) as writer:
            writer.connection.execute(
                f"INSERT INTO data_notes VALUES (NULL, 'info', 'attempt {len(attempts)}', 'try', '', '{{}}')"
            )
            if len(attempts) <= times:
                raise error
        return StageSummary("fetched")

    return fetch


@pytest.mark.parametrize("error", [TransientError("away"), TimeoutError("slow share")], ids=repr)
def test_a_passing_fault_is_retried_and_its_failed_attempts_leave_nothing(server, tmp_path, error):
    results = run_plant(tmp_path, {}, stages=[failing(error, 2, [])], prefect=True)
    assert results.rows("SELECT message FROM data_notes") == [{"message": "attempt 3"}]


@pytest.mark.parametrize(
    ("error", "tries"),
    [
        (TransientError("away"), 4),
        (InputError("log.csv", "it is empty.", "Export it again."), 1),
        (PermissionError(13, "denied"), 1),
        (ZeroDivisionError("a bug"), 1),
    ],
    ids=repr,
)
def test_only_passing_faults_are_tried_again(server, tmp_path, error, tries):
    attempts = []
    with pytest.raises(type(error)):
        run_plant(tmp_path, {}, stages=[failing(error, 99, attempts)], prefect=True)
    assert len(attempts) == tries
    assert not (tmp_path / "out/fieldrel.duckdb").exists()
    assert str(error) in (tmp_path / "out/runs.log").read_text()


def test_the_flow_gives_the_same_tables_as_a_direct_run(tmp_path):
    home = tmp_path / "prefect"
    for out, options in (("direct", []), ("flow", ["--prefect"])):
        done = fieldrel("demo", "--out", out, *options, cwd=tmp_path, env={"PREFECT_HOME": str(home)})
        assert done.returncode == 0, done.stderr
        assert (home / "prefect.db").exists() == bool(options)
    direct = Results(tmp_path / "direct").tables()
    assert all(direct[f"main.{name}"] for name in ("events", "indicators", "failure_flow", "mcf"))
    assert Results(tmp_path / "flow").tables() == direct
