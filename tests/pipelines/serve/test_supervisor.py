import time
from uuid import uuid4

from pipelines.output.digest import Courier
from pipelines.output.folder import ResultsFolder
from pipelines.serve.children import Child
from pipelines.settings import Settings
from tests.notify_support import webhook


class OneDueRun:
    """Stands in for Prefect, which the slow test of `serve` has for real."""

    def __init__(self):
        self.due, self.closed = [uuid4()], []

    def exists(self):
        return True

    def take_due(self):
        return self.due.pop() if self.due else None

    def is_cancelled(self, run):
        return False

    def close(self, run, why, *, cancelled):
        self.closed.append(why)


def test_a_run_that_hangs_is_stopped_and_told_to_the_last_known_recipients(tmp_path, monkeypatch, capsys):
    from pipelines.serve import supervisor

    child, deployment = Child(time.sleep, 60), OneDueRun()
    monkeypatch.setattr(supervisor, "Child", lambda *arguments: child)
    (tmp_path / "fieldrel.toml").write_text("[not toml")
    with webhook() as hook:
        courier = Courier(Settings(digest={"webhook": {"url": hook.url}}), tmp_path, ResultsFolder(tmp_path))
        keeper = supervisor.Supervisor(tmp_path / "fieldrel.toml", courier, deployment)
        keeper.step()
        keeper.step()
        assert child.status is None and not hook.posts
        monkeypatch.setattr(supervisor, "LONGEST_RUN_H", 0)
        keeper.step()
    assert child.status is not None
    assert [post["error"] for post in hook.posts] == deployment.closed == ["It was stopped after 0 hours."]
    assert capsys.readouterr().err.count("not valid TOML") == 1
