"""Batches of types: how they are cut, what travels with them, and that no figure depends on them."""

import pickle
from dataclasses import replace

import polars as pl
import pytest

from connectors.errors import InputError
from pipelines.batches.split import runs_of, shared_settings, type_batches
from pipelines.batches.workers import InProcess
from pipelines.settings import Settings
from tests.batch_support import COMPUTING, assert_same_tables, run_unlike
from tests.support import fieldrel, run_plant

LOG = "asset_id,started_at\nP1,2025-01-05\nP1,2025-03-01\nP2,2025-02-11\n"


class ByPost(InProcess):
    """Workers that get nothing but pickles, as on another machine."""

    def __init__(self):
        self.parcels = {}

    def stage(self, stage):
        def with_these_workers(run):
            self.sent = self.parcels[stage.__name__] = []
            return stage(replace(run, workers=self))

        return with_these_workers

    def map(self, job, batches, bulky=False):
        for batch in batches:
            self.sent.append(pickle.dumps((job, batch)))
            own_job, own_batch = pickle.loads(self.sent[-1])
            yield pickle.loads(pickle.dumps(own_job(own_batch)))


def test_a_batch_is_filled_up_to_its_limit_and_a_larger_type_stands_alone():
    assert runs_of([4, 6, 1, 30, 2, 2], 10) == [slice(0, 2), slice(2, 3), slice(3, 4), slice(4, 6)]
    frames = [pl.DataFrame({"asset_type": list(names)}) for names in ("cab", ["a", "a", None])]
    assert type_batches(frames, 3) == [["a"], ["b", "c"]]
    assert type_batches([frames[0].clear()], 3) == [[]]


@pytest.mark.slow
@pytest.mark.parametrize("mill", [False, True])
def test_the_tables_do_not_depend_on_the_size_of_a_batch(tmp_path, mill):
    post = ByPost()
    together = run_unlike(tmp_path / "together", mill=mill).tables()
    apart = run_unlike(
        tmp_path / "apart", "batch_rows = 1", mill, stages=list(map(post.stage, COMPUTING))
    ).tables()
    assert_same_tables(apart, together, rel=1e-8)
    types = {row["asset_type"] for row in together["main.indicators"]} - {None}
    assert {"Feed pump", "Winch", "Lamp", "Tram", "all"} <= types
    assert all(len(post.parcels[stage]) >= len(types) for stage in ("estimate", "recommend"))
    assert len(post.parcels["forecast"]) >= 4  # counts and remaining life, for two logged types or more
    assert all(together[f"main.{name}"] for name in ("policies", "drift_fits", "recommendations"))


def test_secrets_stay_with_the_coordinator():
    settings = Settings(missions=[7], source=[{"url": "postgresql://me:hunter2@db/x", "query": "SELECT 1"}])
    assert b"hunter2" in pickle.dumps(settings)
    parcel = pickle.dumps(shared_settings(settings))
    assert b"hunter2" not in parcel
    assert pickle.loads(parcel).missions == [7]
    with pytest.raises(AttributeError):
        _ = pickle.loads(parcel).source


def test_no_stage_sends_the_whole_settings(tmp_path):
    post = ByPost()
    settings = '[[source]]\npath = "events*.csv"'
    run_plant(tmp_path, {"events.csv": LOG}, settings, stages=list(map(post.stage, COMPUTING)))
    parcels = [parcel for sent in post.parcels.values() for parcel in sent]
    assert len(parcels) >= 4
    assert not any(b"events*.csv" in parcel for parcel in parcels)


@pytest.mark.parametrize(
    "address", ["", "yes", "http://host:8786", "tcp://host", "me:secret@host:1", "h:99999"]
)
def test_a_wrong_address_is_refused_before_anything_runs(tmp_path, address):
    with pytest.raises(InputError, match='Give "local", or the address'):
        run_plant(tmp_path, {"events.csv": LOG}, f'dask = "{address}"')


def test_a_run_without_dask_does_not_import_it(tmp_path):
    (tmp_path / "events.csv").write_text(LOG)
    done = fieldrel("run", "events.csv", cwd=tmp_path, env={"PYTHONPROFILEIMPORTTIME": "1"})
    imported = {line.rpartition("|")[2].strip().partition(".")[0] for line in done.stderr.splitlines()}
    assert done.returncode == 0
    assert "polars" in imported
    assert not imported & {"dask", "distributed", "prefect_dask", "prefect"}
