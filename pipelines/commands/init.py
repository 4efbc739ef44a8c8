"""`fieldrel init`: write a fieldrel.toml for the user to correct."""

from collections.abc import Sequence
from pathlib import Path

from rich.console import Console

from connectors.errors import InputError
from pipelines.commands.terminal import say
from pipelines.inputs import SETTINGS_NAME
from pipelines.proposal.settings_text import propose_settings


def write_settings(paths: Sequence[Path], folder: Path, *, force: bool) -> None:
    file = folder / SETTINGS_NAME
    if file.exists() and not force:
        raise InputError(str(file), "this file already exists.", "Edit it, or add --force to replace it.")
    with Console(stderr=True).status("reading the files"):
        proposal = propose_settings([path.expanduser().absolute() for path in paths], folder)
    draft = file.with_name(f".{file.name}.new")
    try:
        draft.write_text(proposal.toml, encoding="utf-8")
    except PermissionError:
        raise InputError(
            str(folder), "you may not write to this folder.", "Run `fieldrel init` in another one."
        ) from None
    draft.replace(file)
    say(proposal.report.rstrip())
    task = "Fill in the lines marked FILL IN" if proposal.has_gaps else "Check it"
    say(f"\nWrote {file}. {task}, then run: fieldrel run")
