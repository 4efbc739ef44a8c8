"""Builds the static site: every page in every language, with nothing fetched from a network."""

import shutil
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from importlib.metadata import distribution
from operator import call
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from connectors.warehouse.reader import open_reader
from dashboards.data.assets import write_assets
from dashboards.data.words import write_words
from dashboards.language import LANGUAGES, N_, Language
from dashboards.pages import actions, equipment, forecast, losses, maintenance, overview, quality, systems
from dashboards.results import Results, Row
from dashboards.search import write_search_index
from dashboards.workbook.files import write_files

HERE = Path(__file__).parent


@dataclass(frozen=True)
class Page:
    """`file` names both the page and its template; `content` gives the template's variables."""

    file: str
    title: str
    content: Callable[[Results, Language], dict[str, object]]
    write_data: Callable[[Results, Path], None] | None = None  # for a page that is drawn in the browser
    wanted: Callable[[Results], bool] = lambda results: True


# In the order of the menu.
PAGES = (
    Page("index.html", N_("Overview"), overview.content),
    Page("actions.html", N_("Actions"), actions.content),
    Page("losses.html", N_("Losses"), losses.content),
    Page("equipment.html", N_("Equipment"), equipment.content, equipment.write_data),
    Page("asset.html", N_("Assets"), lambda results, lang: {}, write_assets),
    Page("forecast.html", N_("Forecast"), forecast.content),
    Page("maintenance.html", N_("Maintenance"), maintenance.content),
    Page("systems.html", N_("Systems"), systems.content, wanted=systems.any_systems),
    Page("quality.html", N_("Data quality"), quality.content),
)


def build_site(database: Path, folder: Path, each: Callable[..., Iterator[None]] = map) -> None:
    """Write the latest run's pages: its own language in `folder`, each other one in a subfolder.

    `each` works like `map`, and may write the data files and the languages' workbooks side by side.
    """
    _copy_static(folder / "static")
    with open_reader(database) as reader:
        results = Results(reader)
        run = results.row("run")
        if run is None:
            raise ValueError(f"{database} records no run, so there is nothing to show.")
        homes = {code: "" if code == run["language"] else f"{code}/" for code in LANGUAGES}
        for home in homes.values():
            (folder / home).mkdir(exist_ok=True)
        workbooks = [partial(_write_workbook, database, code, folder / home) for code, home in homes.items()]
        files = each(call, [partial(_write_data, database, folder / "data"), *workbooks])
        try:
            _write_pages(results, run, homes, folder)
        finally:
            list(files)  # after a failure too, or they would still be writing when the folder is removed


def _write_pages(results: Results, run: Row, homes: dict[str, str], folder: Path) -> None:
    templates = Environment(
        loader=FileSystemLoader(HERE / "templates"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    pages = [page for page in PAGES if page.wanted(results)]
    write_search_index(results, folder / "static")
    for code, home in homes.items():
        lang = Language(code, run["timezone"])
        write_words(folder / "data", lang, run["timezone"])
        shared = {"run": run, "lang": lang, "pages": pages, "homes": homes, "root": "../" if home else ""}
        for page in pages:
            html = templates.get_template(page.file).render(
                shared | page.content(results, lang), page=page, languages=LANGUAGES
            )
            (folder / home / page.file).write_text(html, encoding="utf-8")


def _write_workbook(database: Path, code: str, folder: Path) -> None:
    with open_reader(database) as reader:
        results = Results(reader)
        (run,) = results.rows("run")
        write_files(results, run, Language(code, run["timezone"]), folder)


def _write_data(database: Path, folder: Path) -> None:
    with open_reader(database) as reader:
        results = Results(reader)
        for page in PAGES:
            if page.write_data and page.wanted(results):
                page.write_data(results, folder)


def _copy_static(target: Path) -> None:
    target.mkdir(parents=True, exist_ok=True)
    # Found without importing plotly, which is slow and not otherwise needed.
    plotly = Path(str(distribution("plotly").locate_file("plotly/package_data/plotly.min.js")))
    for file in (HERE / "static").rglob("*.*"):
        copy = target / file.relative_to(HERE / "static")
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(file, copy)
    shutil.copyfile(plotly, target / plotly.name)
