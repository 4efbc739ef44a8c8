"""Propose a commented fieldrel.toml from what the user's files seem to hold."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from connectors.errors import InputError
from connectors.files.discover import find_files
from connectors.recognition.errors import quoted
from pipelines.proposal.keywords import keyword_rules
from pipelines.proposal.section import examples, section, unknown_kinds
from pipelines.proposal.survey import Group, survey
from pipelines.proposal.toml_text import one_line

_OPENING = """\
# Settings for fieldrel, proposed from your files. Check them, then run: fieldrel run
# A line that starts with # is not set. Paths start from this file's folder; a pattern such as
# "logs/*.xlsx" takes in later exports too.

# language = "uk"           # of the pages: en or uk
# timezone = "Europe/Kyiv"  # of times that carry no offset; UTC unless set
# as_of = 2026-01-01        # or "now"; the latest record unless set"""
_MOST_REPORTED = 30


@dataclass(frozen=True)
class Proposal:
    toml: str
    report: str
    has_gaps: bool


def propose_settings(paths: Sequence[Path], folder: Path) -> Proposal:
    """The settings to save in `folder`. Left as they are, they add only the keyword rules."""
    paths = paths or [folder]
    groups = survey(dict.fromkeys(file for path in paths for file in find_files(str(path), Path.cwd())))
    if not groups:
        raise InputError(
            ", ".join(map(str, paths)), "there are no records.", "Name a log or a folder of logs."
        )
    has_log = any(
        group.is_recognised and group.layout and group.layout.spec.name == "events" for group in groups
    )
    seen: Counter[str] = Counter()
    sections, reports, has_gaps = [_OPENING], [], False
    for group in groups:
        table = group.layout.spec.name if group.layout else "table"
        seen[table] += 1
        name = table if seen[table] == 1 else f"{table} {seen[table]}"
        # With no log recognised, the first candidate is left in force so that filling its gap is enough.
        active = group.is_recognised or (not has_log and name == "events")
        has_gaps |= active and bool(group.errors)
        sections.append("\n".join(section(group, name, folder, active=active)))
        reports.append("\n".join(_report(group)))
    rules, remarks = keyword_rules(groups)
    return Proposal("\n\n\n".join(sections + rules) + "\n", "\n\n".join(reports + remarks) + "\n", has_gaps)


def _report(group: Group) -> list[str]:
    layout, raw = group.layout, group.tables[0].raw
    names = one_line(", ".join(found.raw.where for found in group.tables))
    rows = sum(found.raw.cells.height for found in group.tables)
    table = layout.spec.name if layout and group.is_recognised else "not recognised"
    lines = [f"{names}: {table}; rows: {rows:,}"]
    if layout:
        for name, choice in layout.choices.items():
            lines.append(f'  {name:<20} "{one_line(choice.label)}": {examples(raw, choice.headers)}')
        if layout.unused:
            lines.append(
                f"  {'covariates' if table == 'assets' else 'not used':<20} {one_line(quoted(layout.unused))}"
            )
    if unknown := unknown_kinds(group):
        lines.append("  Unknown kinds, which count as other until [source.kinds] lists them:")
        lines += [f"  {count:>9,}  {one_line(text)[:80]}" for text, count in unknown[:_MOST_REPORTED]]
        lines += [f"  and {len(unknown) - _MOST_REPORTED:,} more"] * (len(unknown) > _MOST_REPORTED)
    notes = (note for batch in group.batches for note in batch.notes)
    warnings = (note.message for note in notes if note.severity == "warning" and note.code != "unknown_kinds")
    lines += [f"  Check: {one_line(message)}" for message in dict.fromkeys(warnings)]
    lines += [f"  Fill in: {one_line(error.what)} {one_line(error.mend)}" for error in group.errors]
    return lines
