"""One commented [[source]] of the proposed settings."""

import os
from pathlib import Path

from connectors.errors import InputError
from connectors.raw import RawTable
from connectors.recognition.errors import quoted
from connectors.recognition.kinds import known_kind
from connectors.recognition.layout import Choice, Layout
from connectors.recognition.numeric_times import SET_ORIGIN
from connectors.source import Source
from connectors.tables import KINDS
from pipelines.proposal.survey import Group
from pipelines.proposal.toml_text import comment, one_line, string, strings

_MOST_KINDS = 200


def examples(raw: RawTable, headers: tuple[str, ...]) -> str:
    rows = raw.cells[list(headers)].drop_nulls().head(200).unique(maintain_order=True).head(3)
    return " | ".join(one_line(" ".join(row))[:32] for row in rows.iter_rows()) or "(empty)"


def unknown_kinds(group: Group) -> list[tuple[str, int]]:
    return [
        (text, count) for text, kind, count in group.kind_counts() if kind == "other" and not known_kind(text)
    ]


def section(group: Group, name: str, folder: Path, *, active: bool) -> list[str]:
    """A section that is not `active` is all comments, for a table that a run would pass over."""
    paths = dict.fromkeys(_relative(found.path, folder) for found in group.tables)
    lines = ["[[source]]", f"name = {string(name)}", f"path = {strings(list(paths))}"]
    sheets = [found.raw.sheet for found in group.tables if not found.alone and found.raw.sheet]
    if sheets:
        lines.append(f"sheet = {strings(sheets)}")
    if layout := group.layout:
        lines.append(f'{"" if group.is_recognised else "# "}table = "{layout.spec.name}"')
        lines += [line for error in group.errors[:1] for line in _gap(error)]
        lines += _columns(group, layout) + _kinds(group, layout)
    if active:
        return lines
    heading = comment(
        "Not recognised, and left out. To read it, take one # off each line and fill in the gaps."
    )
    return heading + [f"# {line}".rstrip() for line in lines]


def _relative(path: Path, folder: Path) -> str:
    try:
        text = Path(os.path.relpath(path.parent.resolve() / path.name, folder.resolve())).as_posix()
    except ValueError:  # On another drive.
        text = path.as_posix()
    return f"./{text}" if text.startswith("~") else text


def _gap(error: InputError) -> list[str]:
    lines = comment(f"FILL IN: {error.where}: {error.what}")
    if error.mend == SET_ORIGIN:
        return [
            *lines,
            "# origin = 2000-01-01  # the moment that they count from",
            '# time_unit = "d"  # or "s", "min", "h"',
        ]
    lines += comment(error.mend) if "\n" not in error.mend else []
    for setting, options in (("date_order", ("dmy", "mdy")), ("decimal", (".", ","))):
        if setting in error.mend:
            lines += [f'# {setting} = "{option}"' for option in options]
    return lines


def _columns(group: Group, layout: Layout) -> list[str]:
    raw, fixed = group.tables[0].raw, _safe_to_fix(group, layout)
    lines = ["", "[source.columns]"]
    lines += [f'# {name} = "its header"  # FILL IN: not recognised' for name in layout.missing]
    for name, choice in layout.choices.items():
        line = f"{name} = {strings(choice.headers)}  # {examples(raw, choice.headers)}"
        lines.append(line if name in fixed else f"# {line}")
        lines += [
            f"# {name} = {string(rival)}  # as likely: {examples(raw, (rival,))}" for rival in choice.rivals
        ]
        lines += _remarks(choice)
    if layout.unused:
        lines += comment("Kept as covariates:" if layout.spec.name == "assets" else "Headers not used:")
        lines += [f"#   {string(header)}: {examples(raw, (header,))}" for header in layout.unused]
    if free := [name for name in layout.spec.columns if not layout.has(name)]:
        lines += comment(f"Also possible: {', '.join(free)}.")
    return lines


def _remarks(choice: Choice) -> list[str]:
    others = [" + ".join(headers) for headers in (*choice.stand_ins, *choice.late_stand_ins)]
    if others:
        return comment(f"Until that line is set, empty cells are filled from {quoted(others)}.")
    return comment("That is a guess: take the # off to confirm it.") if choice.guessed else []


def _safe_to_fix(group: Group, layout: Layout) -> set[str]:
    """The choices to write as settings. Doubtful ones stay comments, so that runs go on warning of them."""
    sure = {
        name: choice
        for name, choice in layout.choices.items()
        if not (choice.rivals or choice.guessed or choice.stand_ins or choice.late_stand_ins)
    }
    for choices in (sure, {name: choice for name, choice in sure.items() if not choice.weak}):
        columns: dict[str, str | list[str]] = {name: list(choice.headers) for name, choice in choices.items()}
        if group.reads_the_same(Source(table=layout.spec.name, columns=columns)):
            return set(choices)
    return set()


def _kinds(group: Group, layout: Layout) -> list[str]:
    counts = group.kind_counts()[:_MOST_KINDS]
    if not counts:
        return _one_kind(group) if layout.spec.name == "events" else []
    lines = ["", "[source.kinds]"]
    for kind in KINDS:
        entries = [_kind_entry(text, kind, count) for text, given, count in counts if given == kind]
        lines += [f"{kind} = [", *entries, "]"] if entries else [f"{kind} = []"]
    return lines


def _kind_entry(text: str, kind: str, count: int) -> str:
    entry, reading = f"{string(text)},  # rows: {count}", known_kind(text)
    if reading is None or reading.kind != kind:
        return f"    # {entry}; {'UNKNOWN: move it to its kind' if kind == 'other' else 'by a yes/no column'}"
    if reading.doubtful:
        return f"    # {entry}; plants differ: confirm it or move it"
    return f"    # {entry}" if "*" in text else f"    {entry}"


def _one_kind(group: Group) -> list[str]:
    notes = [note for batch in group.batches for note in batch.notes if note.code == "no_kind_column"]
    if not notes:
        return []
    kind = notes[0].parameters["kind"]
    return [
        "",
        "[source.constants]",
        f'# kind = "{kind}"  # No column gives the kind, so every row is read as this.',
    ]
