"""Users' text as TOML strings and comments, where it can never become a setting."""

import json
import re
import textwrap
from collections.abc import Sequence

_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff]")


def string(text: str) -> str:
    escaped = json.dumps(text.encode(errors="replace").decode(), ensure_ascii=False)
    return _CONTROLS.sub(lambda found: f"\\u{ord(found[0]):04x}", escaped)


def strings(texts: Sequence[str]) -> str:
    return string(texts[0]) if len(texts) == 1 else f"[{', '.join(map(string, texts))}]"


def one_line(text: str) -> str:
    return " ".join(_CONTROLS.sub(" ", text).split())


def comment(text: str) -> list[str]:
    return [f"# {line}" for line in textwrap.wrap(one_line(text), 108)]
