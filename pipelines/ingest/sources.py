"""Reading each source by one call, which shares nothing with the others and writes nothing."""

import time
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import TypeVar

from connectors.errors import AbsentError, InputError, TransientError
from connectors.remote.address import fingerprint, resolve, short_name
from connectors.remote.copies import Copy, load_copies
from connectors.source import Source
from connectors.store import locations
from connectors.warehouse.reader import open_reader
from pipelines.ingest.files import files_of, joined, read_files
from pipelines.ingest.outages import Outage, stored_under
from pipelines.ingest.readings import Reading, request_of
from pipelines.ingest.source_checks import check_source, patterns_of
from pipelines.ingest.urls import read_url
from pipelines.run import Run

Kept = TypeVar("Kept")

# Before a database or a share counts as down. An API's client has waited already.
RETRY_WAITS_S = (1.0, 3.0)


@dataclass(frozen=True)
class Surroundings:
    """The location of each source with a url, by its number; those of all exports; what is stored."""

    urls: Mapping[int, str]
    given: frozenset[str]
    copies: Mapping[str, Copy]
    requests: Mapping[str, Sequence[str]]  # by location, under which each stored export was read


def read_sources(run: Run) -> tuple[list[Reading], list[Outage]]:
    around = survey(run)
    numbered = enumerate(run.settings.source, 1)
    found = [one for n, source in numbered for one in read_source(source, n, around, run)]
    readings = joined(one for one in found if isinstance(one, Reading))
    return readings, [one for one in found if isinstance(one, Outage)]


def read_source(source: Source, number: int, around: Surroundings, run: Run) -> Iterator[Reading | Outage]:
    request = request_of(source, run.settings.timezone)
    proven = {location for location, requests in around.requests.items() if request in requests}
    # Confirming an export that cannot be understood shows why it cannot.
    excused = proven - {place for name in run.confirmed for place in locations.named(name, proven, run.base)}
    for pattern in patterns_of(source):
        read = partial(read_files, source, pattern, around.given, excused, run)
        yield from _unless_down(read, stored_under(pattern, run.base, around.requests), RETRY_WAITS_S, run)
    if source.url is not None:
        location = around.urls[number]
        label, copy = locations.labels(around.given)[location], around.copies.get(location)
        yield from _unless_down(
            lambda: [read_url(source, location, label, copy, run, proven=location in excused)],
            frozenset({location} & proven),
            () if resolve(source, label).is_web else RETRY_WAITS_S,
            run,
        )


def _unless_down(
    read: Callable[[], list[Reading]], stored: frozenset[str], waits: Sequence[float], run: Run
) -> Sequence[Reading | Outage]:
    try:
        return read()
    except (AbsentError, TransientError, OSError) as error:
        if not stored:
            raise
        if not run.last_try:
            raise TransientError(str(error)) from None
        reason = error.what if isinstance(error, AbsentError) else str(error)
    if not waits:
        return [Outage(stored, reason)]
    time.sleep(waits[0])
    return _unless_down(read, stored, waits[1:], run)


def survey(run: Run) -> Surroundings:
    sources = run.settings.source
    for number, source in enumerate(sources, 1):
        check_source(source, number)
    urls = _url_locations(sources)
    given = set(urls.values())
    for pattern in (pattern for source in sources for pattern in patterns_of(source)):
        # A path's failure belongs to the reading of its source.
        with suppress(InputError, OSError):
            given.update(map(str, files_of(pattern, run.base)))
    with open_reader(run.database) as reader:
        copies = load_copies(reader) if any(source.watermark for source in sources) else {}
        requests = dict(reader.connection.execute("SELECT location, requests FROM store.exports").fetchall())
    return Surroundings(urls, frozenset(given), _remembered(copies, run), _remembered(requests, run))


def _url_locations(sources: Sequence[Source]) -> dict[int, str]:
    remote = {number: source for number, source in enumerate(sources, 1) if source.url is not None}
    names = {number: source.name or short_name(source) for number, source in remote.items()}
    uses = Counter(names.values())
    names |= {n: f"{name} {fingerprint(remote[n])}" for n, name in names.items() if uses[name] > 1}
    if len(set(names.values())) < len(names):
        twice = Counter(names.values()).most_common(1)[0][0]
        raise InputError(twice, "two sources ask for the same records.", "Give each its own name.")
    return {number: locations.URL + name for number, name in names.items()}


def _remembered(stored: Mapping[str, Kept], run: Run) -> dict[str, Kept]:
    forgotten = {location for name in run.forget for location in locations.named(name, stored, run.base)}
    return {location: kept for location, kept in stored.items() if location not in forgotten}
