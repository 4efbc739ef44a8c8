"""The translations: every .po file of a language, merged when the site is built."""

from functools import cache
from pathlib import Path

from babel.messages.pofile import read_po

LOCALE = Path(__file__).parent / "locale"


@cache
def translations(code: str) -> dict[str, tuple[str, ...]]:
    """Each English template's translation, as one form or as its plural forms in the catalogue's order."""
    merged = {}
    for path in sorted((LOCALE / code).glob("*.po")):
        with path.open("rb") as file:
            messages = read_po(file)
        for message in messages:
            english = message.id if isinstance(message.id, str) else message.id[0]
            text = message.string or ""
            forms = (text,) if isinstance(text, str) else tuple(text)
            if english and all(forms) and not message.fuzzy:
                merged[english] = forms
    return merged
