"""What a run tells its readers about the data: assumptions, repairs and doubts."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

Severity = Literal["info", "warning"]


def N_(template: str) -> str:
    """Mark an English template for the message catalogues; pages translate it when they are built."""
    return template


@dataclass(frozen=True)
class Note:
    """One row of `data_notes`. Users' text goes in `parameters`, never in `template`."""

    code: str
    severity: Severity
    template: str
    parameters: Mapping[str, str | int | float] = field(default_factory=dict)
    source: str | None = None

    @property
    def message(self) -> str:
        return self.template.format(**self.parameters)
