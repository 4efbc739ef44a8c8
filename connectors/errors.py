"""The two kinds of failure that callers treat differently from a bug."""


class InputError(Exception):
    """The user's input or settings are at fault: never retried, and the command exits with 2."""

    def __init__(self, where: str, what: str, mend: str) -> None:
        super().__init__(where, what, mend)
        self.where = where
        self.what = what
        self.mend = mend

    def __str__(self) -> str:
        return f"{self.where}: {self.what} {self.mend}"


class AbsentError(InputError):
    """A file is not there: a wrong path, unless it was there before."""


class TransientError(Exception):
    """Something outside was unavailable, and may answer if asked again."""
