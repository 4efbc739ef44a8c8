"""The summary of a run that Prefect shows, as Markdown."""

import re

from dashboards.digest import News, of_run
from pipelines.plain_text import printable


def summary_markdown(news: News) -> str:
    digest = of_run(news, [action for action in news.actions if action["state"] == "new"])
    paragraphs = ["  \n".join(map(_as_text, lines)) for lines in digest.paragraphs]
    return "\n\n".join([f"## {_as_text(digest.subject)}", *paragraphs])


def _as_text(line: str) -> str:
    """Markdown takes any ASCII punctuation literally after a backslash."""
    return re.sub(r"[!-/:-@\[-`{-~]", r"\\\g<0>", printable(line).strip())
