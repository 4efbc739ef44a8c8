"""The refusal to guess between two readings of a column."""


class AmbiguousValue(Exception):
    """`what` is a whole sentence that quotes `value`; `mend` names the setting that decides."""

    def __init__(self, value: str, what: str, mend: str) -> None:
        super().__init__(value, what, mend)
        self.value = value
        self.what = what
        self.mend = mend

    def __str__(self) -> str:
        return f"{self.what} {self.mend}"
