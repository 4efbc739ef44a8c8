"""The advisers, and the tables that they are given. A new adviser is one file and one line here."""

from collections.abc import Callable

from pipelines.forecast.remaining_life_rows import DUTY_MONTHS
from pipelines.recommend.advice import Counsel
from pipelines.recommend.advisers.data_gaps import improve_data
from pipelines.recommend.advisers.flow.adviser import flow_advice
from pipelines.recommend.advisers.limits import act_before_limit
from pipelines.recommend.advisers.replacement.adviser import advise_replacement
from pipelines.recommend.advisers.requirements import below_requirement
from pipelines.recommend.advisers.spares.adviser import advise_spares
from pipelines.recommend.facts import Facts

Adviser = Callable[[Facts], Counsel]

# What these find for a type depends on that type alone, and not on each other.
TYPE_ADVISERS: tuple[Adviser, ...] = (
    advise_replacement,
    act_before_limit,
)  # fmt: skip
# These read the whole log and no adviser's tables, so they run while the batches of types are computed.
LOG_ADVISERS: tuple[Adviser, ...] = (flow_advice,)
# These run afterwards, in order, and see the tables of every adviser before them.
FLEET_ADVISERS: tuple[Adviser, ...] = (
    advise_spares,
    below_requirement,
    improve_data,
)

TABLES = (
    "asset_months",
    "asset_windows",
    "assets",
    "component_lives",
    "counted_events",
    "drift_fits",
    "events",
    "forecasts",
    "indicators",
    "life_fits",
    "life_periods",
    "lifetimes",
    "parts",
    "process_fits",
    "remaining_life",
    "short_log_fits",
)
# Only part of these is read: whole, they would take most of the stage's memory.
QUERIES = {"events": "SELECT event_no, asset_id, kind_text, cost FROM events", "asset_months": DUTY_MONTHS}
