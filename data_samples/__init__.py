"""Small synthetic plants, and the seeded simulator that makes them."""

from pathlib import Path
from typing import Literal


def plant_settings(language: Literal["en", "uk"]) -> Path:
    """The fieldrel.toml of the bundled synthetic plant whose records are in that language."""
    return Path(__file__).parent / language / "fieldrel.toml"
