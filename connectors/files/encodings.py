"""Bytes to text."""

import codecs
import re

from connectors.errors import InputError
from connectors.files.grid import cut_short
from connectors.notes import N_, Note

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CODE_PAGES = ("cp1251", "cp1252", "koi8-u", "cp866")
_SAMPLE = 65_536
_CONTROLS = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1e]")
_WORD = re.compile(r"[^\W\d_]+|[^\x00-\x7f]")
_COMMON_LETTERS = "оаеиінтсрвлкмдпу"
_OTHER_LETTERS = "бгжзйхцчшщьыэюяєїфёґъ"
_ACCENTED = "àáâãäåæçèéêëìíîïñòóôõöøùúûüßšžœ"
_SYMBOLS = "\u00a0€£°№–—‘’“”«»…±×µ²³§·•"
_GUESSED = N_(
    'The file does not say how its text is encoded, and was read as {encoding}: "{example}". '
    "If that looks wrong, set encoding."
)


def decode(data: bytes, where: str, encoding: str | None) -> tuple[str, tuple[Note, ...]]:
    """A byte-order mark beats the setting, which beats a guess."""
    marked = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    known = marked or encoding or _wide_encoding(data)
    _refuse_binary(data[:_SAMPLE], where, known or "latin-1")
    try:
        return data.decode(known or "utf-8"), ()
    except UnicodeDecodeError as error:
        sample = data[max(error.start - 200, 0) :][:_SAMPLE]
        if known or _is_mostly_utf8(data[:_SAMPLE] + sample):
            raise _undecodable(error, where) from error
    guess = max(_CODE_PAGES, key=lambda name: _likeness(sample.decode(name, "replace")))
    text = data.decode(guess, "replace")
    example = re.search(r"\w{0,20}[^\x00-\x7f][\w ]{0,30}", sample.decode(guess, "replace"))
    parameters = {"encoding": guess, "example": example[0].strip() if example else ""}
    return text, (Note("encoding_guessed", "info", _GUESSED, parameters),)


def _wide_encoding(data: bytes) -> str | None:
    """In UTF-16 every digit and separator has a zero byte, always on the same side."""
    sample = data[:_SAMPLE]
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if max(even, odd) <= max(len(sample) / 40, 10 * min(even, odd)):
        return None
    return "utf-16-be" if even > odd else "utf-16-le"


def _refuse_binary(sample: bytes, where: str, encoding: str) -> None:
    try:
        text = sample.decode(encoding, "replace")
    except (LookupError, UnicodeError) as error:
        raise InputError(
            where, f'"{encoding}" is not an encoding.', 'Set encoding to a name such as "utf-8" or "cp1251".'
        ) from error
    if len(_CONTROLS.findall(text)) > max(2, len(text) / 100):
        raise InputError(where, "The file is binary or corrupt, not a table.", "Export it as CSV or xlsx.")


def _is_mostly_utf8(sample: bytes) -> bool:
    text = sample.decode("utf-8", "replace")
    broken = text.count("\ufffd")
    return len(re.findall(r"[^\x00-\x7f\ufffd]", text)) > 2 * broken


def _undecodable(error: UnicodeDecodeError, where: str) -> InputError:
    if error.end == len(error.object) and ("end of data" in error.reason or "truncated" in error.reason):
        return cut_short(where, "it ends in the middle of a character")
    line = error.object.count(b"\n", 0, error.start) + 1
    return InputError(
        f"{where}, row {line}",
        f"The text is not valid {error.encoding}: the file is corrupt, or in another encoding from here.",
        "Save the whole file as UTF-8, or set encoding for this source in fieldrel.toml.",
    )


def _likeness(text: str) -> float:
    """How much the characters beyond ASCII look like Ukrainian, Russian or a Western language."""
    return sum(_word_likeness(word) for word in _WORD.findall(text) if not word.isascii())


def _word_likeness(word: str) -> float:
    if word in _SYMBOLS:
        return 1.0
    letters = [letter for letter in word.lower() if not letter.isascii()]
    # A Latin i inside a Cyrillic word is how cp866 spells Ukrainian.
    latin = sum(letter.isascii() and letter != "i" for letter in word.lower())
    if latin >= len(letters) or (latin and len(letters) <= 2):
        return sum(1.0 if letter in _ACCENTED else -1.0 for letter in letters)
    score = sum(
        1.0 if each in _COMMON_LETTERS else 0.3 if each in _OTHER_LETTERS else -1.0 for each in letters
    )
    if not (word.isupper() or word[1:].islower()) or len(word) == 1:
        return min(score, 0.5)
    return score * (0.9 if word.isupper() else 1.0)
