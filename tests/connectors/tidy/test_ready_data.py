import pytest

from connectors.errors import InputError
from tests.connectors.tidy.tables import column, note, tidied


def lines(text):
    return text.split("; ")


@pytest.mark.parametrize(
    ("text", "table", "doubtful"),
    [
        ("hours; 50; 20; 70", "lifetimes", False),
        ("hours; 20; 50; 70", "lifetimes", True),
        ("Наробіток до відмови, год; 50; 20", "lifetimes", False),
        ("Serial|Time to failure; A1|50; A2|20", "lifetimes", False),
        ("time|failed; 5|1; 7|1; 9|0", "lifetimes", False),
        ("time|event; 5|1; 7|1; 9|0", "lifetimes", True),
        ("hours|status; 5|F; 7|End; 9|End", "lifetimes", False),
        ("unit|hours|status; A|5|Failed; B|7|Censored", "lifetimes", False),
        ("serial|installed|hours|status; A|2020-01-13|5|Failed; B|2020-01-14|7|Censored", "lifetimes", False),
        (
            "asset_type|component|time|failed|unit; pump|seal|41000|1|km; pump|seal|45000|0|km",
            "lifetimes",
            False,
        ),
        ("asset_id|age|kind; A|5|failure; B|7|end", "histories", False),
        ("asset_id|asset_type|age|kind|unit; A|p|45000|failure|km; A|p|45500|end|km", "histories", False),
        ("hours|event; 5|failure; 7|failure; 9|end", "histories", False),
        ("unit|days|event; A|5|repair; A|9|end; B|7|end", "histories", False),
        ("system|time|status; 1|5|1; 1|9|0; 2|7|0", "histories", True),
        ("Обладнання|Наробіток, год|Подія; Н-1|5|відмова; Н-1|9|кінець", "histories", False),
        ("asset_id|parameter|age|value; A|wear|5|1; A|wear|6|0", "measurements", False),
        ("asset_id|parameter|measured_at|value; A|wear|2024-01-13|1", "measurements", False),
        ("Asset|Date|Thickness, mm; A|2024-01-13|9.5; A|2024-02-13|9.4", "measurements", False),
        ("specimen|cycles|length; 1|0|0.9; 1|100|0.95; 2|0|0.9", "measurements", False),
        ("Asset|Date|Hours; A|2024-01-13|100; A|2024-02-13|700", "meters", False),
        ("Asset|Date|Hour meter|Temperature; A|2024-01-13|100|20; A|2024-02-13|700|21", "meters", False),
        ("Asset|Date|Hours|Failed; A|2024-01-13|100|1; A|2024-02-13|700|0", "events", False),
        ("Asset|Date|Event; A|2024-01-13|failure; A|2024-02-13|repair", "events", False),
        ("Asset|Time|Event; A|45300.5|failure; A|45350.25|repair", "events", False),
        ("Asset|Failure date|Temperature; A|2024-01-13|20; A|2024-02-13|21", "events", False),
        ("Machine ID|Model|Age; 1|m1|18; 2|m2|7", "assets", False),
    ],
)
def test_tables_are_told_apart(text, table, doubtful):
    batch = tidied(*lines(text))
    assert batch.table == table
    assert ('table = "' in note(batch, "table_ambiguous")) == doubtful


@pytest.mark.parametrize("name", ["failures.csv", "meters.csv", "assets.csv", "measurements.csv"])
def test_our_own_columns_outweigh_the_name_of_the_file(name):
    assert tidied(*lines("time|failed; 5|1; 3|0"), name=name).table == "lifetimes"
    assert tidied(*lines("asset_id|age|kind; A|5|failure; A|6|end"), name=name).table == "histories"
    assert tidied(*lines("asset_id|parameter|age|value; A|x|5|2"), name=name).table == "measurements"


def test_the_setting_settles_the_table():
    batch = tidied(*lines("hours; 20; 50"), name="press.csv", table="histories")
    assert (
        batch.tables["histories"].select("asset_id", "kind", "unit").rows() == [("press", "failure", "h")] * 2
    )
    assert not note(batch, "table_ambiguous")


@pytest.mark.parametrize(
    ("header", "failed", "survived"),
    [
        ("status", "Failed", "Censored"),
        ("status", "F", "S"),
        ("event", "1.0", "0.0"),
        ("failed", "T", "F"),
        ("state", "failure", "suspended"),
        ("censored", "0", "1"),
        ("Censored", "no", "yes"),
        ("censored", "Failed", "Censored"),
        ("Стан", "відмова", "без відмови"),
        ("Стан", "несправний", "справний"),
        ("Состояние", "отказ", "приостановка"),
        ("Remark", "Failed", "Not failed"),
    ],
)
def test_spellings_of_status(header, failed, survived):
    batch = tidied(f"time|{header}", f"9|{failed}", f"5|{survived}", f"7|{survived}")
    assert column(batch, "failed") == [1, 0, 0]


def test_statuses_one_and_two_must_be_explained():
    text = lines("time|status; 9|2; 5|1; 7|1")
    with pytest.raises(InputError, match="1 and 2"):
        tidied(*text)
    assert column(tidied(*text, kinds={"failure": ["2"], "other": ["1"]}), "failed") == [1, 0, 0]


def test_impossible_lives_are_rejected_with_reasons():
    batch = tidied(
        "time|failed|count|entry|time_upper",
        *lines("0|1|||; 0|1|2||8; 5|0||1|; 5|0||1|; 5|1|||5"),
        *lines("-1|1|||; 5|maybe|||; 5|1|0||; 5|1||5|; 5|1|||4; soon|1|||"),
    )
    assert batch.tables["lifetimes"].select("time", "failed", "count", "entry", "time_upper").rows() == [
        (0, 1, 1, 0, None),
        (0, 1, 2, 0, 8),
        (5, 0, 1, 1, None),
        (5, 0, 1, 1, None),
        (5, 1, 1, 0, None),
    ]
    expected = ["negative", "known status", "above zero", "entry", "upper time", "not a number"]
    assert all(word in reason for word, reason in zip(expected, batch.rejected["reason"], strict=True))


def test_a_mode_may_say_that_the_life_is_censored():
    batch = tidied(*lines("days|mode; 9|C; 5|Censored; 7|wear"))
    assert batch.tables["lifetimes"].select("failed", "failure_mode", "unit").rows() == [
        (1, "C", "d"),
        (0, None, "d"),
        (1, "wear", "d"),
    ]


def test_kinds_of_a_history():
    batch = tidied(*lines("unit|age|kind; 7.0|1|Start; 7|2|report; 7|2|replacement; 7|3|wash; 7|4|End"))
    assert column(batch, "kind") == ["start", "failure", "failure", "end"]
    assert set(column(batch, "asset_id")) == {"7"}
    assert batch.rejected["source_row"].to_list() == [5]


def test_a_wide_table_has_a_parameter_in_each_column():
    batch = tidied(
        *lines("Asset|Days|Vibration|Temperature|Vibration limit; A|1|2.5|-3|7; A|2||4|7; A|3|||7")
    )
    assert batch.tables["measurements"].select("parameter", "age", "value", "upper_limit").rows() == [
        ("Vibration", 24, 2.5, 7),
        ("Temperature", 24, -3, None),
        ("Temperature", 48, 4, None),
    ]


def test_limits_come_from_constants_or_from_the_side_that_readings_are_not_on():
    given = tidied(*lines("unit|hours|gain; 1|0|-1; 1|5|-2"), constants={"lower_limit": "-6"})
    assert column(given, "lower_limit") == [-6, -6]
    bare = tidied(*lines("Asset|Date|Wall|Limit; A|2024-01-13|9|6; A|2024-02-13|8|6"))
    assert (column(bare, "lower_limit"), column(bare, "upper_limit")) == ([6, 6], [None, None])


@pytest.mark.parametrize(
    "text",
    [
        "Asset|Days|Wear|Wall|Wear limit; A|1|2|9|7; A|2|||7",
        "Asset|Days|Parameter|Value|Upper limit; A|1|Wear|2|7; A|1|Wall|9|",
    ],
)
def test_limits_are_set_by_parameter_and_beat_the_export(text):
    limits = {"wear": {"upper_limit": 5}, "Wall": {"lower_limit": 0}, "waer": {"upper_limit": 1}}
    batch = tidied(*lines(text), limits=limits)
    found = batch.tables["measurements"].select("parameter", "lower_limit", "upper_limit").rows()
    assert found == [("Wear", None, 5), ("Wall", 0, None)]
    assert 'does not have: "waer".' in note(batch, "unused_limits")


def test_a_failure_before_a_time_is_not_a_failure_at_it():
    batch = tidied(
        "time|status|entry|time_upper",
        *lines("8|Left censored||; 8|Left censored|2|; 3|Interval|3|6; 9|Right censored||inf; 4|Interval||"),
    )
    assert batch.tables["lifetimes"].select("time", "failed", "entry", "time_upper").rows() == [
        (0, 1, 0, 8),
        (2, 1, 2, 8),
        (3, 1, 3, 6),
        (9, 0, 0, None),
    ]
    assert "needs an upper time" in batch.rejected["reason"].item()


def test_an_unreadable_count_entry_or_upper_time_rejects_its_row():
    batch = tidied(*lines("time|failed|count|entry|time_upper; 5|1|2|1|6; 5|1|few|1|6; 5|1|2|x|6; 5|1|2|1|x"))
    assert batch.rejected["source_row"].to_list() == [3, 4, 5]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("tally; 5; 5; 0; 3", "per period"),
        ("days|failures; 1|0; 2|1; 3|4; 4|1; 5|3; 6|0", "other than 0 and 1"),
        ("time|status; 9|0; 2|1; 3|2; 4|1; 5|2; 6|0", "other than 0 and 1"),
    ],
)
def test_counts_and_codes_are_not_taken_for_statuses(text, message):
    with pytest.raises(InputError, match=message):
        tidied(*lines(text))
