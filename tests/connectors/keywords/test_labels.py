import pytest

from connectors.errors import InputError
from tests.support import run_plant

LOG = """Asset,Date,Work type,Component,Description
P1,2024-01-05,failure,,brg noisy
P1,2024-01-05,failure,,seals leaking
P1,2024-02-05,failure,Seal,next to the bearing
P1,2024-03-05,failure,,would not start
P1,2024-04-05,overhaul,,bearings and seals
P1,2024-04-15,inspection,,leak check
"""
RULES = '[components]\nbearing = ["bearing"]\nseal = "seal"\n[failure_modes]\nleak = ["leak"]\n'
IDENTITY = "SELECT * EXCLUDE (component, failure_mode) FROM events ORDER BY event_no"


def labels(results):
    rows = results.frame("SELECT description, component, failure_mode FROM events").rows()
    return {text: (component, mode) for text, component, mode in rows}


def test_rules_fill_only_the_gaps_and_say_how_many(tmp_path):
    results = run_plant(tmp_path, {"log.csv": LOG}, RULES, until="exposure")
    assert labels(results) == {
        "brg noisy": ("bearing", None),
        "seals leaking": ("Seal", "leak"),
        "next to the bearing": ("Seal", None),
        "leak check": (None, None),
        "would not start": (None, None),
        "bearings and seals": (None, None),
    }
    note = results.one("SELECT message FROM data_notes WHERE code = 'component_rules'")
    assert "Labelled: 2; still unassigned: 3" in note["message"]


@pytest.mark.slow
def test_a_changed_rule_relabels_stored_rows_and_nothing_else(tmp_path):
    files = {"old.csv": LOG, "new.csv": "Asset,Date,Description\nP2,2024-05-01,bearing seized\n"}
    first = run_plant(tmp_path, files, RULES, until="exposure")
    before = first.frame(IDENTITY).drop("source")
    (tmp_path / "plant" / "old.csv").unlink()
    second = run_plant(tmp_path, {}, '[components]\nrotor = ["bearing", "seal"]', until="exposure")
    assert second.frame(IDENTITY).drop("source").equals(before)
    assert labels(second)["brg noisy"] == labels(second)["seals leaking"] == ("rotor", None)
    assert labels(run_plant(tmp_path, {}, until="exposure"))["brg noisy"] == (None, None)


@pytest.mark.parametrize(
    "rule", ["a = []", 'a = ["--"]', 'a = ["x, y"]', 'a = ["bear*"]', "a = 3", '"" = "x"']
)
def test_a_rule_that_cannot_work_is_refused(tmp_path, rule):
    with pytest.raises(InputError, match=r"fieldrel\.toml"):
        run_plant(tmp_path, {"log.csv": LOG}, f"[components]\n{rule}", until="exposure")
