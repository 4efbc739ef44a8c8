import threading
from datetime import UTC, datetime, timedelta
from email.utils import format_datetime
from types import SimpleNamespace

import pytest

from connectors.errors import InputError, TransientError
from connectors.remote import client
from connectors.remote.address import resolve
from connectors.remote.api import read_api
from connectors.source import Source
from tests.connectors.remote.servers import Answer, closed_port

RECORDS = [{"id": n, "asset": {"tag": f"P{n % 3}"}, "date": f"2025-01-{n + 1:02}"} for n in range(7)]
IDS = [str(n) for n in range(7)]


@pytest.fixture(autouse=True)
def waits(monkeypatch):
    slept = []
    monkeypatch.setattr(client, "time", SimpleNamespace(sleep=slept.append, monotonic=client.time.monotonic))
    return slept


def read(url, **settings):
    source = Source(url=url, **settings)
    return read_api(resolve(source, "api"), source).cells


def sliced(parameter, wrap, start=int, default=0):
    """A server of three records a page. `wrap` is given them, and the next offset or None."""

    def answer(request):
        first = start(request.query.get(parameter, default))
        return wrap(RECORDS[first : first + 3], first + 3 if first + 3 < len(RECORDS) else None)

    return answer


def numbered(wrap, first=1, parameter="page", last=99):
    return sliced(parameter, wrap, lambda page: 3 * (min(int(page), last) - first), first)


def link(offset):
    return offset and f"/orders?from={offset}"


def bare(rows, offset):
    return rows


STYLES = {
    "next": (sliced("from", lambda r, n: {"count": 7, "next": link(n), "results": r}), "", {}),
    "odata": (
        sliced("from", lambda r, n: {"value": r} | ({"@odata.nextLink": link(n)} if n else {})),
        "",
        {},
    ),
    "hal": (
        sliced("from", lambda r, n: {"_embedded": {"x": r}, "_links": {"next": {"href": link(n)}}}),
        "",
        {},
    ),
    "rel": (sliced("from", lambda r, n: {"items": r, "links": [{"rel": "next", "href": link(n)}]}), "", {}),
    "maximo": (
        sliced("from", lambda r, n: {"member": r, "responseInfo": {"nextPage": {"href": link(n)}}}),
        "",
        {},
    ),
    "header": (
        sliced("from", lambda r, n: Answer(r, 200, {"Link": f'<{link(n)}>; rel="next"'} if n else {})),
        "",
        {},
    ),
    "cursor": (sliced("cursor", lambda r, n: {"data": r, "meta": {"next_cursor": n}}), "", {}),
    "token": (sliced("pageToken", lambda r, n: {"items": r, "nextPageToken": n or ""}), "", {}),
    "named cursor": (
        sliced("c", lambda r, n: {"data": r, "meta": {"bookmark": n}}),
        "",
        {"next_field": "meta.bookmark", "page_parameter": "c"},
    ),
    "page in url": (numbered(bare), "?page=1", {}),
    "page from 1": (numbered(bare), "", {"paging": "page"}),
    "page from 0": (numbered(bare, 0, "p"), "", {"paging": "page", "page_parameter": "p"}),
    "page in body": (numbered(lambda r, n: {"page": 1, "total_pages": 3, "data": r or None}), "", {}),
    "404 past the end": (numbered(lambda r, n: r or Answer(status=404)), "?page=1", {}),
    "last page repeats": (numbered(bare, last=3), "?page=1", {}),
    "offset under a capped limit": (sliced("offset", bare), "?limit=100&offset=0", {}),
    "offset in body": (sliced("startAt", lambda r, n: {"startAt": 0, "total": 7, "issues": r}), "", {}),
    "has_more": (sliced("offset", lambda r, n: {"data": r, "has_more": bool(n)}), "", {"paging": "offset"}),
    "one page": (lambda request: {"data": {"rows": RECORDS}}, "", {"records": "data.rows"}),
}


@pytest.mark.parametrize(("answer", "query", "settings"), STYLES.values(), ids=STYLES)
def test_every_record_is_read_once(serve, answer, query, settings):
    cells = read(f"{serve(answer).url}/orders{query}", **settings)
    assert cells["id"].to_list() == IDS
    assert cells["asset.tag"].to_list() == [record["asset"]["tag"] for record in RECORDS]


PARTIAL = {
    "total": ({"total": 7, "data": RECORDS[:3]}, "", "has 7 records, but gave 3"),
    "count": ({"count": 7, "data": RECORDS[:3]}, "", "has 7 records, but gave 3"),
    "header": (Answer(RECORDS[:3], headers={"X-Total-Count": "7"}), "", "has 7 records"),
    "pages": ({"total_pages": 3, "data": RECORDS[:3]}, "", "has 3 pages"),
    "more": ({"has_more": True, "data": RECORDS[:3]}, "", "more records"),
    "parameter ignored": (RECORDS[:3], "?page=1", "same records again"),
    "loop": ({"next": "/orders", "data": RECORDS[:3]}, "", "same records again"),
    "no records": ({"message": "hello"}, "", "no list of records"),
    "two lists": ({"orders": RECORDS, "notices": RECORDS}, "", "Set records"),
    "sign-in page": (b"<html>Sign in</html>", "", "not JSON"),
    "refused": (Answer(status=401), "", "401 Unauthorized"),
}


@pytest.mark.parametrize(("reply", "query", "words"), PARTIAL.values(), ids=PARTIAL)
def test_a_part_never_passes_for_the_whole(serve, waits, reply, query, words):
    with pytest.raises(InputError, match=words):
        read(f"{serve(lambda request: reply).url}/orders{query}")
    assert waits == []


@pytest.mark.parametrize(
    ("later", "words"),
    [({"error": "overloaded"}, "reports an error"), ({"total": 8, "data": RECORDS[2:5]}, "changed while")],
)
def test_trouble_on_a_later_page_is_worth_a_retry(serve, later, words):
    server = serve(lambda request: {"total": 7, "data": RECORDS[:3]} if not request.query else later)
    with pytest.raises(TransientError, match=f"page 2.*{words}"):
        read(server.url, paging="offset")


def test_a_later_page_that_is_not_a_page_does_not_end_the_reading(serve):
    server = serve(lambda request: {"detail": "Session ended"} if request.query else {"data": RECORDS[:3]})
    with pytest.raises(InputError, match=r"page 2.*no list of records"):
        read(server.url, paging="offset")


def test_a_misspelt_records_path_is_not_an_empty_answer(serve):
    with pytest.raises(InputError, match='"data"'):
        read(serve(lambda request: {"data": RECORDS}).url, records="dta")


def test_a_busy_server_is_asked_again_after_the_wait_it_names(serve, waits):
    in_a_minute = format_datetime(datetime.now(UTC) + timedelta(seconds=60), usegmt=True)
    replies = [
        Answer(status=429, headers={"Retry-After": "7"}),
        Answer(status=503),
        b'[{"id": 1',
        Answer(status=429, headers={"Retry-After": in_a_minute}),
        RECORDS,
    ]
    assert read(serve(lambda request: replies.pop(0)).url)["id"].to_list() == IDS
    assert waits == [7, 2, 4, pytest.approx(55, abs=5)]


def test_a_server_that_stays_down_is_transient(serve, waits):
    with pytest.raises(TransientError, match="502"):
        read(serve(lambda request: Answer(status=502)).url)
    assert waits == [1, 2, 4, 8, 16]
    with closed_port() as port, pytest.raises(TransientError, match="connection"):
        read(f"http://127.0.0.1:{port}/")


def test_a_silent_server_times_out(serve):
    release = threading.Event()
    with pytest.raises(TransientError, match=r"within 0\.05 s"):
        read(serve(lambda request: release.wait(30)).url, timeout_s=0.05)
    release.set()


@pytest.mark.parametrize(
    ("header", "name", "sent"), [(None, "Authorization", "Bearer abc"), ("apikey", "apikey", "abc")]
)
def test_the_token_follows_redirects_and_links_on_its_own_server(serve, monkeypatch, header, name, sent):
    monkeypatch.setenv("TOKEN", "abc")
    moved = Answer(status=302, headers={"Location": "/orders"})
    server = serve(lambda request: moved if request.path == "/old" else STYLES["next"][0](request))
    read(f"{server.url}/old", token_env="TOKEN", token_header=header)
    assert [request.headers[name] for request in server.requests] == [sent] * 4


@pytest.mark.parametrize(
    "pointing",
    [
        lambda url: Answer(status=307, headers={"Location": url}),
        lambda url: Answer(RECORDS, headers={"Link": f'<{url}>; rel="next"'}),
        lambda url: {"data": RECORDS, "next": url},
        lambda url: {"data": RECORDS, "next": url.removeprefix("http:")},
    ],
)
def test_another_server_is_never_asked(serve, monkeypatch, pointing):
    monkeypatch.setenv("TOKEN", "abc")
    other = serve(lambda request: [])
    with pytest.raises(InputError, match="does not follow"):
        read(serve(lambda request: pointing(other.url)).url, token_env="TOKEN")
    assert other.requests == []


@pytest.mark.parametrize(
    ("query", "settings", "codes"),
    [
        ("?limit=7", {}, ["one_page"]),
        ("", {"next_field": "bookmrk"}, ["one_page"]),
        ("?limit=8", {}, []),
        ("?limit=7", {"paging": "none"}, []),
    ],
)
def test_a_lone_page_that_may_be_one_of_several_leaves_a_warning(serve, query, settings, codes):
    source = Source(url=f"{serve(lambda request: {'data': RECORDS}).url}/{query}", **settings)
    assert [note.code for note in read_api(resolve(source, "api"), source).notes] == codes


def test_an_empty_list_is_an_empty_table(serve):
    assert read(serve(lambda request: {"total": 0, "data": []}).url).is_empty()
    assert read(serve(lambda request: []).url, paging="page").is_empty()


def test_numbers_are_kept_as_written(serve):
    server = serve(lambda request: b'[{"id": 1.10, "serial": 12345678901234567890123}]')
    assert read(server.url).row(0) == ("1.10", "12345678901234567890123")
