import polars as pl
import pytest

from pipelines.exposure.wording import saying_replaced


@pytest.mark.parametrize(
    ("component", "text", "replaced"),
    [
        ("seal", "Replaced due to wear", True),
        ("seal", "Seal replacement due to wear", True),
        ("seal", "replaced as required", True),
        ("bearing", "Replaced bearing no 2", True),
        ("seal", "No leaks, replaced oil seal", True),
        ("bearing", "replaced bearing and grease", True),
        ("oil filter", "Changed filter", True),
        ("ущільнення", "Замінено без зауважень", True),
        ("підшипник", "Заміна підшипника та мастила", True),
        ("seal", "replacement due", False),
        ("seal", "due to be replaced", False),
        ("seal", "will be replaced in May", False),
        ("seal", "wasn't replaced", False),
        ("seal", "inspect and replace if worn", False),
        ("tubes", "cleaned heat exchanger", False),
        ("gearbox", "Changed gearbox oil", False),
        ("редуктор", "Заміна оливи в редукторі", False),
        ("підшипник", "заміна не потрібна", False),
        ("подшипник", "будет заменен", False),
    ],
)
def test_what_counts_as_saying_that_a_component_was_replaced(component, text, replaced):
    assert len(saying_replaced(pl.DataFrame({"component": [component], "text": [text]}))) == replaced
