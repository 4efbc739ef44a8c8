"""What every channel is given, and how one fails."""

import os
from collections.abc import Mapping
from dataclasses import dataclass


@dataclass(frozen=True)
class Message:
    subject: str
    body: str
    fields: Mapping[str, object]  # the same for a program, fit for JSON


class DeliveryError(Exception):
    """Its text holds no secret. A `passing` fault is worth another try."""

    def __init__(self, text: str, *, passing: bool = False) -> None:
        super().__init__(text)
        self.passing = passing


def secret(variable: str, setting: str) -> str:
    if value := os.environ.get(variable, "").strip("\r\n"):
        return value
    # What does not look like a variable's name may be the secret itself.
    shown = f"{variable} " if variable.isupper() else ""
    raise DeliveryError(f"the environment variable {shown}that {setting} names is not set.")
