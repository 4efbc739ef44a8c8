"""Find a table's measured parameters, and tell it from a log of events or of use."""

from collections.abc import Mapping
from dataclasses import replace

from connectors.raw import RawTable
from connectors.recognition.columns import Samples
from connectors.recognition.layout import Choice, Layout
from connectors.recognition.lives import rough_numbers
from connectors.recognition.samples import share
from connectors.recognition.words import any_of

LOWER = "lower low min minimum lsl нижн* мін мин"
LIMIT = "limit threshold tolerance lsl usl меж* границ* предел* допус* поріг порог"
_QUANTITIES = """vibration temp temperature* pressure wear thickness depth crack clearance gap volt voltage
current resistance power flow level noise viscosity degradation drift вібрац* вибрац* температур* тиск
давлен* знос* износ* товщин* толщин* зазор* напруг* напряжен* струм ток опір сопротивлен*
потужн* мощност* рівень уровень"""
_NOT_MEASURED = (
    f"{LIMIT} @cost @failure @stop id no code код year рік wo order duration labo* starts count qty"
)


def with_values(raw: RawTable, samples: Samples, layout: Layout, fixed: set[str]) -> Layout:
    """With no column of values, each spare column of numbers is a parameter."""
    choices = dict(layout.choices)
    if "measured_at" in choices and "measured_at" not in fixed:
        dates = samples[choices["measured_at"].headers[0]]
        if dates.is_number and not any_of("date datetime timestamp дата measured").among(dates.words):
            choices.setdefault("age", choices.pop("measured_at"))
    if "value" not in fixed and "value" not in choices:
        spare = [samples[header] for header in layout.unused]
        measured = [s.header for s in spare if s.is_number and not any_of(_NOT_MEASURED).among(s.words)]
        if measured and not (layout.has("parameter") and len(measured) > 1):
            choices["value"] = Choice(tuple(measured), weak=True)
    limit = choices.get("upper_limit")
    if limit and limit.weak and "value" in choices and not layout.has("lower_limit"):
        # A bare "Limit" is on the side where most readings are not.
        value, bound = (rough_numbers(raw.cells[c.headers[0]]) for c in (choices["value"], limit))
        del choices["upper_limit"]
        side = "lower_limit" if share((value > bound).drop_nulls()) > 0.5 else "upper_limit"
        choices[side] = replace(limit, guessed=True)
    return replace(layout, choices=choices)


def is_measured(layout: Layout, samples: Samples, others: Mapping[str, Layout], titled: set[str]) -> bool:
    if layout.missing or "value" not in layout.choices:
        return False
    value, limited = layout.choices["value"], layout.has("lower_limit") or layout.has("upper_limit")
    events, meters = others.get("events"), others.get("meters")
    if events and any(map(events.has, ("kind", "is_failure", "is_planned", "downtime_h", "restored_at"))):
        return False
    if limited or (
        layout.has("parameter") and not (value.weak and layout.choices.get("parameter", value).weak)
    ):
        return True
    if events and any(map(events.has, ("event_id", "failure_mode", "cost", "labour_h"))):
        return False
    if "measurements" in titled:
        return True
    if not layout.has("measured_at"):
        asset = layout.choices.get("asset_id")
        return not (asset and samples[asset.headers[-1]].is_unique) and not (events and not events.missing)
    if titled & {"events", "meters"} or (meters and not meters.missing):
        return False
    if events and any(
        not c.weak for name, c in events.choices.items() if name in ("description", "component")
    ):
        return False
    return not value.weak or any(any_of(_QUANTITIES).among(samples[h].words) for h in value.headers)
