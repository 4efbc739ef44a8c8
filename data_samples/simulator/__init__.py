"""A seeded simulator of a plant's records that knows the truth behind them."""

from data_samples.simulator.intensities import Constant, Piecewise, PowerLaw
from data_samples.simulator.plant import (
    Asset,
    AssetType,
    Component,
    Drift,
    Flow,
    Incident,
    Plant,
    Routine,
    Spare,
    Story,
    Work,
    fleet,
)
from data_samples.simulator.simulation import Simulation, Truth, simulate

__all__ = [
    "Asset",
    "AssetType",
    "Component",
    "Constant",
    "Drift",
    "Flow",
    "Incident",
    "Piecewise",
    "Plant",
    "PowerLaw",
    "Routine",
    "Simulation",
    "Spare",
    "Story",
    "Truth",
    "Work",
    "fleet",
    "simulate",
]
