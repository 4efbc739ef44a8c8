"""Reading each source by one call, which shares nothing with the others and writes nothing."""

from collections import Counter
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass

from connectors.errors import InputError
from connectors.remote.address import fingerprint, short_name
from connectors.remote.copies import Copy, load_copies
from connectors.source import Source
from connectors.store import locations
from connectors.warehouse.reader import open_reader
from pipelines.ingest.files import files_of, joined, read_files
from pipelines.ingest.readings import Reading
from pipelines.ingest.source_checks import check_source, patterns_of
from pipelines.ingest.urls import read_url
from pipelines.run import Run


@dataclass(frozen=True)
class Surroundings:
    """The location of each source with a url, by its number; those of all exports; the stored copies."""

    urls: Mapping[int, str]
    given: frozenset[str]
    copies: Mapping[str, Copy]


def read_sources(run: Run) -> list[Reading]:
    around = survey(run)
    numbered = enumerate(run.settings.source, 1)
    return joined(reading for n, source in numbered for reading in read_source(source, n, around, run))


def read_source(source: Source, number: int, around: Surroundings, run: Run) -> list[Reading]:
    if source.url is None:
        return read_files(source, around.given, run)
    location = around.urls[number]
    label = locations.labels(around.given)[location]
    return [read_url(source, location, label, around.copies.get(location), run)]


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
    copies = _copies(run) if any(source.watermark for source in sources) else {}
    return Surroundings(urls, frozenset(given), copies)


def _url_locations(sources: Sequence[Source]) -> dict[int, str]:
    remote = {number: source for number, source in enumerate(sources, 1) if source.url is not None}
    names = {number: source.name or short_name(source) for number, source in remote.items()}
    uses = Counter(names.values())
    names |= {n: f"{name} {fingerprint(remote[n])}" for n, name in names.items() if uses[name] > 1}
    if len(set(names.values())) < len(names):
        twice = Counter(names.values()).most_common(1)[0][0]
        raise InputError(twice, "two sources ask for the same records.", "Give each its own name.")
    return {number: locations.URL + name for number, name in names.items()}


def _copies(run: Run) -> dict[str, Copy]:
    with open_reader(run.database) as reader:
        copies = load_copies(reader)
    forgotten = {location for name in run.forget for location in locations.named(name, copies, run.base)}
    return {location: copy for location, copy in copies.items() if location not in forgotten}
