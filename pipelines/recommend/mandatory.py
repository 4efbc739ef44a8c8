"""Statutory and safety work, which is never dropped or lengthened."""

from collections.abc import Iterable

import polars as pl

from connectors.notes import N_
from connectors.values.ids import id_key
from pipelines.exposure.records import UNASSIGNED
from pipelines.recommend.facts import Facts

# Any advice to do less ends with this.
CHECK_FIRST = N_("First check that this work is not mandatory by law, for safety or under a warranty.")


def is_mandatory(facts: Facts, rows: pl.DataFrame, names: Iterable[str] = ("component",)) -> pl.Series:
    """For each row, by its `asset_type` and the columns in `names`, such as component, task and kind.

    The setting `mandatory` lists types, components, tasks or kinds, alone or as "type / name".
    """
    marked = facts["parts"].filter("mandatory")
    types = id_key(rows["asset_type"].cast(pl.String))
    listed = pl.concat(
        [
            id_key(pl.Series(facts.settings.mandatory, dtype=pl.String)),
            id_key(
                marked.select(
                    pl.concat_str("asset_type", "component", separator="/", ignore_nulls=True)
                ).to_series()
            ),
        ]
    ).implode()
    found = types.is_in(listed).fill_null(False)
    for name in names:
        keys = id_key(rows[name].cast(pl.String))
        found |= keys.is_in(listed).fill_null(False) | (types + "/" + keys).is_in(listed).fill_null(False)
        # A part that bears its type's name is the whole item.
        whole = keys.is_null() | (rows[name] == UNASSIGNED)
        found |= (whole & (types + "/" + types).is_in(listed)).fill_null(False)
    return found.alias("mandatory")


def may_be_mandatory(facts: Facts, rows: pl.DataFrame) -> pl.Series:
    """Replacements that name no component may be those of any part that their type must have changed."""
    owners = id_key(facts["parts"].filter("mandatory")["asset_type"])
    has_one = id_key(rows["asset_type"]).is_in(owners.implode()).fill_null(False) | owners.has_nulls()
    return has_one & (rows["component"] == UNASSIGNED).fill_null(False)
