"""The manual names what the product has, and its links lead somewhere."""

import importlib
import re
import tomllib
from pathlib import Path
from typing import get_args

import pytest
import typer.main
from pydantic import BaseModel

from docs.sql_reference import PAGE, reference
from pipelines.cli import app
from pipelines.settings import Settings

ROOT = Path(__file__).parents[1]
DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", ROOT / "data_samples/README.md", *sorted(DOCS.rglob("*.md"))]


def read(page):
    return page.read_text(encoding="utf-8")


def prose(page):
    return re.sub(r"^```.*?^```", "", read(page), flags=re.M | re.S)


def links(page):
    """Each relative link, as its file and anchor."""
    for path, anchor in re.findall(r"\]\(([^)#:]*)(?:#([^)]*))?\)", prose(page)):
        yield (page.parent / path).resolve() if path else page, anchor


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page), re.M)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_every_relative_link_resolves():
    known = {page: anchors(page) for page in PAGES}
    broken = [
        f"{page.name}: {target}#{anchor}"
        for page in PAGES
        for target, anchor in links(page)
        if not target.exists() or (anchor and anchor not in known[target])
    ]
    assert not broken


def test_the_index_lists_every_page():
    listed = {target for index in ("README.md", "calculations.md") for target, _ in links(DOCS / index)}
    assert set(DOCS.rglob("*.md")) - listed <= {DOCS / "README.md"}


def test_the_sql_reference_is_current():
    assert read(PAGE) == reference(), "Run `make docs`."


def setting_names(annotation):
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        for name, field in annotation.model_fields.items():
            yield name
            yield from setting_names(field.annotation)
    for inner in get_args(annotation):
        yield from setting_names(inner)


def names_in_code(text):
    """`name`, and both parts of `[name.name]`."""
    spans = re.findall(r"`([^`]+)`", text)
    return {name for span in spans if re.fullmatch(r"[][a-z_.]+", span) for name in re.findall(r"\w+", span)}


def test_the_settings_page_lists_every_setting_and_no_other():
    page, settings = prose(DOCS / "settings.md").replace('."ID"', ""), set(setting_names(Settings))
    assert not settings - names_in_code(page)
    assert not names_in_code(" ".join(re.findall(r"^\|([^|]*)\|", page, re.M))) - settings


@pytest.mark.parametrize("page", [page for page in PAGES if "```toml" in read(page)], ids=lambda p: p.stem)
def test_examples_of_settings_are_valid(page):
    for block in re.findall(r"^```toml\n(.*?)^```", read(page), re.M | re.S):
        settings = tomllib.loads(block)
        if page.parent.name == "calc":
            continue  # the tools' own files
        if block.startswith("[source."):
            settings["source"] = [settings["source"]]
        Settings.model_validate(settings)


def flags_by_command(command, name):
    if hasattr(command, "commands"):
        for word, inner in command.commands.items():
            yield from flags_by_command(inner, f"{name} {word}")
    else:
        spellings = {flag for option in command.params for flag in (*option.opts, *option.secondary_opts)}
        yield name, {flag for flag in spellings if flag.startswith("--")}


def test_the_commands_page_lists_every_command_with_its_flags():
    rows = re.findall(r"^\| `(fieldrel(?: [a-z-]+)+).*\|([^|]*)\|$", read(DOCS / "commands.md"), re.M)
    listed = {command: set(re.findall(r"--[\w-]+", flags)) for command, flags in rows}
    assert listed == dict(flags_by_command(typer.main.get_command(app), "fieldrel"))


def test_the_architecture_names_real_files_and_public_names():
    page = read(DOCS / "architecture.md")
    paths = re.findall(r"`((?:connectors|estimators|pipelines|tests)/[\w/.]*)`", page)
    public = re.findall(r"^\| `(\w+\.[\w.]+)` \|(.*)\|", page, re.M)
    assert paths
    assert public
    assert not [path for path in paths if not (ROOT / path).exists()]
    for module, names in public:
        assert set(re.findall(r"\w+", names)) <= set(dir(importlib.import_module(module)))
