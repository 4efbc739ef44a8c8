from datetime import UTC, date, datetime
from string import Formatter

import pytest

from dashboards.catalogue import translations
from dashboards.language import Language
from tests.dashboards.templates_in_source import PACKAGES, templates

EN, UK = Language("en"), Language("uk", "Europe/Kyiv")


def placeholders(template):
    return {(name, spec) for _, name, spec, _ in Formatter().parse(template) if name is not None}


@pytest.mark.parametrize("package", PACKAGES)
def test_every_template_has_ukrainian_with_the_same_placeholders(package):
    faults = []
    for english, file in templates(package).items():
        forms = translations("uk").get(english[0], ())
        complete = len(forms) == (3 if len(english) == 2 else 1)
        if not complete or any(placeholders(form) != placeholders(english[0]) for form in forms):
            faults.append(f"{file}: {english[0]}")
    assert not faults, "\n".join(faults)


def test_the_search_for_templates_sees_python_pages_and_plurals():
    assert {("Overview",), ("Recorded cost",), ("Fleet reliability",), ("row", "rows")} <= set(
        templates("dashboards")
    )


@pytest.mark.parametrize(
    ("count", "english", "ukrainian"),
    [
        (0, "rows", "рядків"),
        (1, "row", "рядок"),
        (3, "rows", "рядки"),
        (11, "rows", "рядків"),
        (21, "rows", "рядок"),
        (112, "rows", "рядків"),
    ],
)
def test_plurals(count, english, ukrainian):
    assert (EN.plural("row", "rows", count), UK.plural("row", "rows", count)) == (english, ukrainian)


@pytest.mark.parametrize(
    ("value", "english", "ukrainian"),
    [(0, "0", "0"), (0.0012345, "0.00123", "0,00123"), (7.0, "7", "7"), (-12345.6, "-12,346", "-12\xa0346")],
)
def test_numbers(value, english, ukrainian):
    assert (EN.number(value), UK.number(value)) == (english, ukrainian)


def test_a_small_loss_is_not_rounded_to_a_perfect_share():
    assert [EN.percent(share) for share in (0.98184, 0.999996, 1)] == ["98.18%", "99.9996%", "100.00%"]


def test_dates_are_those_of_the_plant():
    late = datetime(2025, 1, 31, 22, 30, tzinfo=UTC)
    assert (EN.moment(late), UK.moment(late)) == ("31 Jan 2025, 22:30", "01.02.2025, 00:30")
    assert UK.month(date(2025, 3, 1)) == "березень 2025"


def test_a_stored_note_is_translated_or_left_in_english():
    assert UK.stored("95%: {lo} to {hi}", '{"lo": 1.5, "hi": "{2.5}"}', "") == "95%: від 1,5 до {2.5}"
    assert UK.stored("95%: {lo} to {hi}", '{"lo": 1.5}', "as stored") == "as stored"
    assert UK.stored("In no catalogue: {x}", '{"x": 1}', "as stored") == "as stored"


def test_stored_dates_and_units_are_local_but_users_cells_are_not():
    template, values = "{rate} per {per}", '{"rate": 49700, "per": "2025-03-01"}'
    assert EN.stored(template, values, "") == "49,700 per 2025-03-01"
    assert UK.stored("to {day}", '{"day": "2025-03-01"}', "") == "до 01.03.2025"
    assert UK.stored("Use since watching began, {unit}", '{"unit": "h"}', "").endswith(", год")
    assert EN.stored("{assets}", '{"assets": "2025-01-02 (2025-03-01)"}', "") == "2025-01-02 (1 Mar 2025)"


def test_a_column_has_one_number_of_decimals_and_rounds_nothing_away():
    def shown(*values):
        return [*map(EN.column(values), values)]

    assert shown(3, 1.9, 0.99) == ["3.00", "1.90", "0.99"]
    assert shown(12, 7) == ["12", "7"]
    assert shown(15000.4, 0.004) == ["15,000", "0.004"]
