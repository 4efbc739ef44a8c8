"""The paper mill's records as its maintenance system exports them."""

import polars as pl

from data_samples.plants.mill import PLANT, SEED
from data_samples.plants.sample import Flaw, Sample, describe, headed, local, spoil_meters, spoil_orders
from data_samples.simulator import simulate

_WORK_TYPES = {
    "failure": "Breakdown",
    "defect": "Defect",
    "preventive": "Preventive",
    "inspection": "Inspection",
    "replacement": "Planned replacement",
}
_PHRASES = {
    "Seal leak": ("Seal leaking badly, new seal fitted", "Water at gland; changed seal", "Mech seal blown"),
    "Seal face damage": ("Seal faces scored, replaced", "Cracked seal face, new cartridge fitted"),
    "Vibration": ("Tripped on high vibration, bearing replaced", "DE bearing collapsed, new one fitted"),
    "Overload trip": ("Motor tripped on overload", "Will not start, overload reset", "High amps, tripped"),
    "Earth fault": ("Earth fault, terminal box dried out", "Cable chafed at gland, re-terminated"),
    "Valve stuck": ("Will not load, solenoid replaced", "Unloader solenoid stuck open, changed"),
    "Coil burnt out": ("Solenoid coil open circuit, valve replaced", "No output, new solenoid fitted"),
    "Overheating": ("High temp trip", "Tripped at 110 C, cleaned and restarted", "Air end running hot"),
    "Low pressure": ("Not making pressure", "Low air alarm, inlet adjusted", "Output down, rotors checked"),
    "Oil leak": ("Oil on floor, union remade", "Low oil trip, hose leaking", "Cooler weeping, resealed"),
    "Oil carry-over": ("Oil in air line, scavenge cleared", "Heavy oil use, return line blocked"),
    "Seized": ("Air end seized, awaiting contractor",),
    "Mistracking": ("Belt running off at tail, re-tracked", "Drift switch tripped", "Belt rubbing on frame"),
    "Belt slip": ("Belt slipping under load, tensioned", "Underspeed trip", "Stalled loaded, dug out"),
    "Drive trip": ("VSD fault, reset and tested", "Drive trips on start, ramp adjusted"),
    "Misalignment": ("Coupling knocking, realigned", "Gearbox bolts loose, shimmed and torqued"),
    "Damper stuck": ("Damper stuck shut, freed off", "No airflow, linkage adrift"),
    "Service": ("6-monthly service", "Routine service, greased and cleaned", "6M PM as per task list"),
    "Inspection": ("Quarterly inspection", "3M checks", "Stopped inspection, guards and fixings"),
    "replacement": ("2000 h solenoid replacement", "Solenoid valve replaced to schedule"),
    "defect": (
        "Found on PM: loose guard, secured",
        "Found on PM: loose bolts",
        "Found on PM: frayed earth strap",
    ),
}
_ORDERS = {
    "event_id": "Work Order",
    "asset_id": "Asset ID",
    "kind": "Work Type",
    "component": "Component",
    "failure_mode": "Failure Mode",
    "description": "Description",
    "started_at": "Actual Start",
    "restored_at": "Actual Finish",
    "waiting_h": "Waiting Hours",
    "labour_h": "Labour Hours",
    "cost": "Total Cost",
}
_REGISTER = {
    "asset_id": "Asset ID",
    "asset_type": "Asset Type",
    "site": "Site",
    "commissioned_on": "Commissioning Date",
    "retired_on": "Retirement Date",
    "hours_per_day": "Hours per Day",
}
_METERS = {"asset_id": "Asset ID", "read_at": "Reading Date", "meter": "Hour Meter", "starts": "Starts"}
_PARTS = {
    "asset_type": "Asset Type",
    "component": "Component",
    "unit_cost": "Unit Cost",
    "on_hand": "Qty on Hand",
    "lead_time_days": "Lead Time (days)",
    "planned_cost": "Planned Replacement Cost",
    "failure_cost": "Failure Cost",
}
_MEASUREMENTS = {
    "asset_id": "Asset ID",
    "measured_at": "Date",
    "parameter": "Parameter",
    "value": "Value",
    "upper_limit": "Upper Limit",
}
_METER_FLAWS = (Flaw("meter_reset", "P-104", "2023-05-01"), Flaw("meter_typo", "EF-403", "2024-03-01"))


def make_sample() -> Sample:
    simulation = simulate(PLANT, SEED)
    orders, flaws = spoil_orders(_orders(simulation.events), "31/04/2023 08:00", "TBC")
    meters = spoil_meters(local(simulation.meters, PLANT.timezone), *_METER_FLAWS)
    # Firsts of the month cannot show whether the day or the month comes first, so these are ISO dates.
    measurements = local(simulation.measurements, PLANT.timezone).with_columns(
        pl.col("value").round(2), pl.col("measured_at").dt.strftime("%Y-%m-%d")
    )
    files = {
        "work_orders.csv": _csv(headed(orders, _ORDERS)),
        "asset_register.csv": _csv(headed(simulation.assets, _REGISTER)),
        "meter_readings.csv": _csv(headed(meters.sort("read_at", "asset_id"), _METERS)),
        "spare_parts.csv": _csv(headed(simulation.parts, _PARTS)),
        "measurements.csv": _csv(headed(measurements, _MEASUREMENTS)),
    }
    return Sample(simulation, files, (*flaws, *_METER_FLAWS))


def _orders(events: pl.DataFrame) -> pl.DataFrame:
    return local(events, PLANT.timezone).with_columns(
        pl.col("started_at", "restored_at").dt.strftime("%d/%m/%Y %H:%M"),
        pl.col("waiting_h", "labour_h").round(1),
        event_id=pl.format("WO-{}", pl.col("event_id").cast(pl.Int64) + 40_000),
        kind=pl.col("kind").replace_strict(_WORK_TYPES),
        description=describe(events, _PHRASES),
        cost=pl.col("cost").cast(pl.Decimal(12, 2)).cast(pl.String),
    )


def _csv(frame: pl.DataFrame) -> bytes:
    return frame.write_csv(date_format="%d/%m/%Y", datetime_format="%d/%m/%Y").encode()
