"""A source's url: filling it from the environment, and naming it without its secrets."""

import hashlib
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from urllib.parse import parse_qsl, quote, quote_plus, unquote

from connectors.errors import InputError, TransientError
from connectors.source import Source

SECRET_NAME = re.compile(r"(?:key|token|secret|pass|passwo?r?d|pwd|sig|signature|auth|connect)$", re.I)
HIDDEN = "***"

_VARIABLE = re.compile(r"\$\{(\w+)\}")
_SCHEME = re.compile(r"[A-Za-z][\w+]*://")
# People write passwords unescaped, so one runs to the last @ before the query. A port is no password.
_PASSWORD = re.compile(r"^([\w+]+://[^:/\[]*:)(?!(?:\d+|\$\{\w+\})[/?])(.*?)(?=@[^@?]*(?:\?.*)?$)", re.S)
_FIRST_TABLE = re.compile(r"""\bfrom\s+(?:[\w"`\[\]]+\.)*["`\[]?(\w+)""", re.I)


@dataclass(frozen=True)
class Address:
    """`credentials` are certainly secret; the `private` values came from the environment, and may be."""

    label: str
    url: str = field(repr=False)
    token: str | None = field(repr=False)
    credentials: tuple[str, ...] = field(repr=False)
    private: tuple[str, ...] = field(repr=False)

    @property
    def is_web(self) -> bool:
        return self.url.lower().startswith(("http://", "https://"))

    def hide(self, text: object) -> str:
        """Another program's words, fit to show."""
        secrets = sorted({*self.credentials, *self.private}, key=len, reverse=True)
        return re.sub("|".join(map(re.escape, secrets)), HIDDEN, str(text)) if secrets else str(text)

    @contextmanager
    def hiding(self) -> Iterator[None]:
        """Drivers quote urls and headers in their errors, so none of theirs travels on, even as a cause."""
        try:
            yield
        except (InputError, TransientError) as error:
            error.__cause__ = error.__context__ = None
            raise
        except Exception as error:
            raise RuntimeError(f"{self.label}: {type(error).__name__}: {self.hide(error)}") from None


def is_url(text: str) -> bool:
    return bool(_SCHEME.match(text.strip()))


def short_name(source: Source) -> str:
    """The database and its first table, or the host and the last step of the path."""
    steps = [step for step in re.split(r"[/\\]", _public(source)) if step] or ["url"]
    if source.query is None:
        return steps[0] if len(steps) == 1 else f"{steps[0]}/{steps[-1]}"
    table = _FIRST_TABLE.search(source.query)
    return f"{steps[-1]}/{table[1]}" if table else steps[-1]


def fingerprint(source: Source) -> str:
    """Tells apart sources that share a short name, and outlasts a change of password."""
    request = repr((without_credentials(_written(source)), source.query, source.records, source.table))
    return hashlib.sha256(request.encode()).hexdigest()[:6]


def without_credentials(url: str) -> str:
    return f"{_place(url)} {[pair for pair in _options(url) if not SECRET_NAME.search(pair[0])]}"


def resolve(source: Source, label: str) -> Address:
    written = _written(source)
    private: list[str] = []

    def fill(found: re.Match[str]) -> str:
        private.append(value := _variable(found[1], "url", label))
        before, after = written[: found.start()], written[found.end() :]
        return quote(value, safe="") if "?" in before or ("://" in before and "@" in after) else value

    url = _escaped(_VARIABLE.sub(fill, written))
    if not is_url(url):
        mend = 'Write it as "postgresql://user:${PASSWORD}@host/name", "sqlite:///file.db" or "https://host/path".'
        raise InputError(label, "the url does not start with a scheme.", mend)
    token = _variable(source.token_env, "token_env", label) if source.token_env else None
    credentials = [value for name, value in _options(url) if SECRET_NAME.search(name)]
    credentials += [token, token.split()[-1]] if token else []
    credentials += [unquote(password[2])] if (password := _PASSWORD.match(url)) else []
    return Address(label, url, token, _spellings(credentials), _spellings(private))


def _variable(name: str, setting: str, label: str) -> str:
    if value := os.environ.get(name, "").strip():
        return value
    # What does not look like a variable's name may be the token itself.
    shown = f"{name} " if setting == "url" or re.fullmatch(r"[A-Z_]+\d?[A-Z_]*", name) else ""
    raise InputError(
        label,
        f"the environment variable {shown}that {setting} names is not set.",
        "Set it where fieldrel runs; the settings hold only its name.",
    )


def _written(source: Source) -> str:
    return source.url.get_secret_value().strip() if source.url else ""


def _escaped(url: str) -> str:
    return _PASSWORD.sub(lambda found: found[1] + quote(found[2], safe="%"), url)


def _public(source: Source) -> str:
    """The host and path as written, with the names of variables in place of their values."""
    written = _written(source)
    if not is_url(written) and not _VARIABLE.match(written):
        return ""
    return _VARIABLE.sub(r"\1", _place(written))


def _place(url: str) -> str:
    return re.split(r"[?;#]", _escaped(url))[0].split("://", 1)[-1].rpartition("@")[2]


def _options(url: str) -> list[tuple[str, str]]:
    return parse_qsl(_escaped(url).partition("?")[2])


def _spellings(secrets: list[str]) -> tuple[str, ...]:
    return tuple({form for s in secrets if s for form in (s, quote(s, safe=""), quote(s), quote_plus(s))})
