"""A block from its entry, with figures from the field where it names a series."""

from typing import TYPE_CHECKING

from estimators.life.laws import LAWS, Exponential, Law
from estimators.systems.structure import Block, SystemModelError
from pipelines.settings.systems import BlockEntry, LawEntry

if TYPE_CHECKING:
    from pipelines.calc.field_data import FieldSeries

_SOURCES = ("probability", "failure_probability", "rate", "mtbf", "life", "field", "open")


def make_block(name: str, entry: BlockEntry, series: "FieldSeries | None", rate_factor: float = 1) -> Block:
    """With no `series`, a block from the field gets stand-in figures, so that the rest can be checked."""
    _check_keys(name, entry)
    if entry.open is not None and entry.short is not None:
        fails = entry.open + entry.short
        return Block(name, failure_probability=fails, short_share=entry.short / (fails or 1))
    short_share = entry.short_share or 0
    if entry.probability is not None:
        return Block(name, failure_probability=1 - entry.probability, short_share=short_share)
    if entry.failure_probability is not None:
        return Block(name, failure_probability=entry.failure_probability, short_share=short_share)
    life, repair = _law(name, entry.life), Exponential(entry.mttr) if entry.mttr else _law(name, entry.repair)
    if series:
        life = series.life_law() if entry.life else Exponential(1 / (series.rate() * rate_factor))
        repair = repair or _field_repair(name, entry, series)
    return Block(name, life or Exponential(entry.mtbf or 1 / (entry.rate or 1)), None, repair, short_share)


def _field_repair(name: str, entry: BlockEntry, series: "FieldSeries") -> Law | None:
    if entry.repair:
        if series.unit != "h":
            raise SystemModelError(name, f"has lives in {series.unit}, but its fitted repairs are in hours")
        return series.repair_law()
    if series.availability is None or not 0 < series.availability < 1:
        return None
    # The use that a repair displaces: the block then has its observed availability, in any unit.
    return Exponential((1 - series.availability) / series.availability / series.rate())


def _check_keys(name: str, entry: BlockEntry) -> None:
    if "fitted" in (entry.life, entry.repair) and entry.field is None:
        raise SystemModelError(name, 'asks for a "fitted" law, so it needs field = "a name in the warehouse"')
    if len(entry.given("open", "short")) == 1 or len(entry.given("short", "short_share")) == 2:
        raise SystemModelError(name, "needs open and short together, or else short_share")
    sources = [key for key in entry.given(*_SOURCES) if getattr(entry, key) != "fitted" or key == "field"]
    if len(sources) != 1:
        raise SystemModelError(name, f"needs exactly one of {', '.join(_SOURCES)} with short")
    repairs = entry.given("mttr", "repair")
    if len(repairs) > 1:
        raise SystemModelError(name, "has both mttr and repair; keep one")
    if repairs and entry.given("probability", "failure_probability", "open"):
        raise SystemModelError(name, "has a fixed probability, so it cannot be repaired; give it a rate")


def _law(name: str, entry: LawEntry | None) -> Law | None:
    if not isinstance(entry, dict):
        return None
    law = LAWS.get(str(entry.get("law")).casefold())
    if law is None:
        raise SystemModelError(name, f"needs a law that is one of {', '.join(LAWS)}")
    numbers = {key: value for key, value in entry.items() if not isinstance(value, str)}
    if set(numbers) != set(law.parameter_names()) or len(entry) != len(numbers) + 1:
        raise SystemModelError(name, f"needs just {' and '.join(law.parameter_names())} for a {law.name} law")
    return law(**numbers)
