"""Asking one web server for JSON, patiently, and never giving its credentials to another."""

import json
import logging
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from typing import Any

import httpx

from connectors.errors import InputError, TransientError
from connectors.remote.address import SECRET_NAME, Address
from connectors.source import Source

TIMEOUT_S = 60
WAITS_S = (1.0, 2.0, 4.0, 8.0, 16.0)
LONGEST_WAIT_S = 300
MAX_PAGE_BYTES = 512 * 2**20
MAX_REDIRECTS = 10


@dataclass(frozen=True, repr=False)
class Page:
    url: httpx.URL
    document: Any
    headers: httpx.Headers
    link: str | None


class _Busy(Exception):
    def __init__(self, reason: str, wait_s: float = 0) -> None:
        super().__init__(reason)
        self.wait_s = wait_s


class Server:
    def __init__(self, client: httpx.Client, start: httpx.URL, address: Address, timeout_s: float) -> None:
        self.start = start
        self._client = client
        self._address = address
        self._timeout_s = timeout_s

    def get(self, url: httpx.URL, where: str) -> Page:
        waits = iter(WAITS_S)
        while True:
            try:
                return self._get_once(url, where)
            except _Busy as busy:
                wait = next(waits, None)
                if wait is None or busy.wait_s > LONGEST_WAIT_S:
                    raise TransientError(f"{where}: {busy}.") from None
                time.sleep(max(wait, busy.wait_s))

    def follow(self, here: httpx.URL, link: str, where: str) -> httpx.URL:
        """Where a link leads, which must be this server, with the url's own keys carried along."""
        start = self.start
        try:
            url = here.join(link)
        except httpx.InvalidURL:
            raise InputError(where, "the server gave a link that is no url.", "Set paging.") from None
        if (url.host, url.port) == (start.host, start.port) and "https" in (url.scheme, start.scheme):
            # Behind a proxy, a server often writes http into its own links.
            url = url.copy_with(scheme="https")
        elif (url.scheme, url.host, url.port) != (start.scheme, start.host, start.port):
            other = self._address.hide(f"{url.scheme}://{url.netloc.decode()}")
            what = f"the server points to another, {other}, which fieldrel does not follow."
            raise InputError(where, what, "If you trust that server, put it in url.")
        keys = {k: v for k, v in start.params.items() if SECRET_NAME.search(k) and k not in url.params}
        return url.copy_merge_params(keys) if keys else url

    def _get_once(self, url: httpx.URL, where: str) -> Page:
        for _ in range(MAX_REDIRECTS):
            try:
                with self._client.stream("GET", url) as response:
                    if response.has_redirect_location:
                        url = self.follow(url, response.headers["location"], where)
                        continue
                    _check_status(response, where)
                    document = _document(self._body(response, where), response, where)
                    return Page(url, document, response.headers, response.links.get("next", {}).get("url"))
            except httpx.TimeoutException:
                raise _Busy(f"the server did not answer within {self._timeout_s:g} s") from None
            except httpx.RequestError as error:
                reason = self._address.hide(error).rstrip(".")
                if "CERTIFICATE_VERIFY_FAILED" in reason:
                    mend = "Point SSL_CERT_FILE at the certificate of the authority that signed it."
                    raise InputError(where, "the server's certificate is not trusted.", mend) from None
                raise _Busy(f"the connection to the server failed: {reason}") from None
        raise InputError(where, "the server redirects without end.", "Check url, and the token.")

    def _body(self, response: httpx.Response, where: str) -> bytes:
        # The client's time-out is for each read, which a trickle never trips.
        deadline = time.monotonic() + 10 * self._timeout_s
        body = bytearray()
        for chunk in response.iter_bytes():
            body += chunk
            if len(body) > MAX_PAGE_BYTES:
                what = f"the page is over the limit of {MAX_PAGE_BYTES // 2**20} MB."
                raise InputError(where, what, "Ask for smaller pages in url.")
            if time.monotonic() > deadline:
                raise _Busy("the server sends the page too slowly")
        return bytes(body)


@contextmanager
def connect(address: Address, source: Source) -> Iterator[Server]:
    try:
        url = httpx.URL(address.url)
    except httpx.InvalidURL:
        url = httpx.URL()
    if not url.host:
        raise InputError(address.label, "the url cannot be understood.", 'Write it as "https://host/path".')
    timeout_s = source.timeout_s or TIMEOUT_S
    headers = {"Accept": "application/json", "User-Agent": "fieldrel", **_token(address, source)}
    auth = (url.username, url.password) if url.userinfo else None
    with _unlogged(), httpx.Client(headers=headers, auth=auth, timeout=timeout_s) as client:
        yield Server(client, url.copy_with(userinfo=b""), address, timeout_s)


def _token(address: Address, source: Source) -> dict[str, str]:
    if (token := address.token) is None:
        return {}
    if not (token.isascii() and token.isprintable()):
        what = "the token has a line break or a letter that no header can carry."
        raise InputError(address.label, what, "Copy it again into the variable that token_env names.")
    header = source.token_header or "Authorization"
    return {header: f"Bearer {token}" if header.lower() == "authorization" and " " not in token else token}


@contextmanager
def _unlogged() -> Iterator[None]:
    """These log every url in full."""
    levels = {logger: logger.level for logger in map(logging.getLogger, ("httpx", "httpcore"))}
    for logger in levels:
        logger.setLevel(logging.WARNING)
    try:
        yield
    finally:
        for logger, level in levels.items():
            logger.setLevel(level)


class Refused(InputError):
    """A 4xx answer. Its body is never shown, since servers quote the request in it."""

    status = 0


def _check_status(response: httpx.Response, where: str) -> None:
    status = response.status_code
    answer = f"the server answered {status} {httpx.codes.get_reason_phrase(status)}".rstrip()
    if status in (408, 429) or status >= 500:
        raise _Busy(answer, _retry_after(response.headers.get("retry-after", "")))
    if not response.is_success:
        mend = "Check the token, token_env and token_header." if status in (401, 403) else "Check url."
        error = Refused(where, f"{answer}.", mend)
        error.status = status
        raise error


def _retry_after(text: str) -> float:
    with suppress(ValueError):
        return float(text)
    with suppress(ValueError, TypeError):
        return (parsedate_to_datetime(text) - datetime.now(UTC)).total_seconds()
    return 0


def _parsed(text: str | bytes) -> Any:
    """Numbers stay text, as in a JSON file."""
    return json.loads(text, parse_int=str, parse_float=str, parse_constant=lambda _: None, strict=False)


def _document(body: bytes, response: httpx.Response, where: str) -> Any:
    if response.status_code == httpx.codes.NO_CONTENT:
        return []
    try:
        try:
            return _parsed(body)
        except UnicodeDecodeError:
            return _parsed(body.decode(response.charset_encoding or "utf-8"))
    except (ValueError, LookupError, RecursionError) as error:
        if isinstance(error, json.JSONDecodeError) and body.lstrip()[:1] in (b"", b"{", b"["):
            raise _Busy("the server's JSON is cut short or corrupt") from None
        mend = "Check that url is the API's, not a page for people or for signing in."
        raise InputError(where, "the answer is not JSON that can be read.", mend) from None
