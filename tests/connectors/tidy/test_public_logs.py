from connectors.files.read import read_file
from connectors.source import Source
from connectors.tidy.convert import tidy
from tests.connectors.tidy.tables import NOW, note


def read(path, **settings):
    source = Source(**settings)
    return tidy(read_file(path, source)[0], source, timezone="UTC", now=NOW)


def test_excavators_need_no_settings(shared_data):
    events = read(shared_data / "logs/excavators/excavators.csv").tables["events"]
    failures = dict(events.filter(kind="failure")["asset_id"].value_counts().rows())
    assert failures == {"A": 149, "B": 975, "C": 896, "D": 2304, "E": 892}
    assert events["duration_h"].count() == 0


def test_elevators_with_their_columns_and_reasons_mapped(shared_data):
    path = shared_data / "logs/elevators/elevators_outage-05-21.csv"
    batch = read(
        path, columns={"restored_at": "first_missed"}, kinds={"failure": ["under investigation", "*repair*"]}
    )
    events = batch.tables["events"]
    assert (events.height, events.filter(kind="failure").height) == (4359, 2889)
    assert "estimated_return" in note(batch, "columns_unused")


def test_chillers_need_no_settings(shared_data):
    batch = read(next((shared_data / "logs/chillers").glob("*.csv")))
    assert batch.tables["events"].filter(kind="failure").height == 720
    assert "94%" in note(batch, "default_durations")


def test_azure_failures_and_replacements_name_the_same_components(shared_data):
    for name, kind in (("failures", "failure"), ("maint", "replacement")):
        events = read(shared_data / f"logs/azure-synthetic/PdM_{name}.csv").tables["events"]
        assert set(events["kind"]) == {kind}
        assert set(events["component"]) == {"comp1", "comp2", "comp3", "comp4"}
