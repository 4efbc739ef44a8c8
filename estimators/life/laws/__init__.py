"""The life laws. A new one is a file here and an entry in LAWS."""

import json
from collections.abc import Iterable

import numpy as np

from estimators.life.laws.dm import DM
from estimators.life.laws.dn import DN
from estimators.life.laws.exponential import Exponential
from estimators.life.laws.gamma import Gamma
from estimators.life.laws.law import Law
from estimators.life.laws.lognormal import Lognormal
from estimators.life.laws.normal import Normal
from estimators.life.laws.weibull import Weibull

__all__ = [
    "DM",
    "DN",
    "LAWS",
    "Exponential",
    "Gamma",
    "Law",
    "Lognormal",
    "Normal",
    "Weibull",
    "law_from_json",
]

_LISTED: tuple[type[Law], ...] = (Exponential, Weibull, Normal, Lognormal, Gamma, DM, DN)
LAWS = {law.name: law for law in _LISTED}


def law_from_json(distribution: str, parameters: str | Iterable[str]) -> Law:
    """Rebuild a law from one cell of `life_fits.parameters`, or a law of arrays from several."""
    law = LAWS[distribution]
    if isinstance(parameters, str):
        return law(**json.loads(parameters))
    rows = [json.loads(text) for text in parameters]
    return law(*(np.array([row[name] for row in rows], dtype=np.float64) for name in law.parameter_names()))
