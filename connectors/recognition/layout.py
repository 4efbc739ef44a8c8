"""What recognition concludes about a table."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from connectors.recognition.specs import TableSpec

Headers = tuple[str, ...]


@dataclass(frozen=True)
class Choice:
    """The headers taken for one of our columns: several are joined, or added up if they hold numbers.

    `rivals` were equally likely. `stand_ins` fill its empty cells, and `late_stand_ins` (such as the
    day of the report) do so for failures and defects only. `weak` is for a header that might mean
    something else in another table, and `guessed` for one that the vocabulary knows only in part.
    """

    headers: Headers
    rivals: Headers = ()
    stand_ins: tuple[Headers, ...] = ()
    late_stand_ins: tuple[Headers, ...] = ()
    weak: bool = False
    guessed: bool = False

    @property
    def label(self) -> str:
        return " + ".join(self.headers)


@dataclass(frozen=True)
class Layout:
    spec: TableSpec
    headers: Headers
    choices: Mapping[str, Choice]
    constants: Mapping[str, str] = field(default_factory=dict)
    counters: Headers = ()
    # Another table that the export could as well be.
    rival: str | None = None

    def has(self, name: str) -> bool:
        return name in self.choices or name in self.constants

    @property
    def missing(self) -> list[str]:
        return [group[0] for group in self.spec.needs if not any(map(self.has, group))]

    @property
    def unused(self) -> list[str]:
        used = {
            header
            for choice in self.choices.values()
            for headers in (choice.headers, *choice.stand_ins, *choice.late_stand_ins)
            for header in headers
        }
        return [header for header in self.headers if header not in used and header not in self.counters]
