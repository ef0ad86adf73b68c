"""Which code page a few words are in. Statistics do badly on a list of names, so spelling is asked first."""

# ruff: noqa: RUF001 (the letters are meant)

import codecs
import re
from collections.abc import Sequence

_WINDOWS = [f"cp{page}" for page in (1252, 1250, 1251, *range(1253, 1259), 874, 932, 936, 949, 950)]

# The shape of a word in the common characters of a script. Those of Korean are among those of Chinese.
_SCRIPTS = {
    "cp932": re.compile(rb"(?:[\x81-\x9f][\x40-\xfc]){2,}"),
    "cp949": re.compile(rb"(?:[\xb0-\xc8][\xa1-\xfe]){2,}"),
    "cp936": re.compile(rb"(?:[\xb0-\xd7][\xa1-\xfe]){2,}"),
    "cp1255": re.compile(rb"[\xe0-\xe9\xeb\xec\xee\xf0-\xf2\xf4\xf6-\xfa]{2,}[\xea\xed\xef\xf3\xf5]?"),
}
_NO_CYRILLIC_LETTER = re.compile(rb"[\x81-\xbf]")

_WESTERN = "áàâäãåçéèêëíìîïñóòôöõúùûüßøæ"


def _both(one: str, other: str) -> str:
    """A pattern for a text that has both patterns, close together."""
    return f"{one}.{{0,99}}{other}|{other}.{{0,99}}{one}"


# For a language: its page, its letters beyond ASCII, and a spelling of its own whose bytes would be no
# likely spelling in cp1252.
_LANGUAGES = [
    ("cp1250", "ąćęłńóśźż", "[a-z]{2}[ął]|[ął][a-z]|[a-z][żź]|ś[clmnw]|ń(?:sk|cz)|ę[dgk]"),
    ("cp1250", "áäčďéěíĺľňóôŕřšťúůýž", f"[řč][áí]|[a-z]ě[a-z]|ů[a-zšž]|ť|[nlk]ý\\b|{_both('[šž]', '[čřě]')}"),
    ("cp1250", "čćđšž", f"[ie]ć\\b|[ia]č\\b|{_both('[šž]', '[čćđ]')}"),
    ("cp1250", "áéíóöőúüű", f"{_both('ő[^e]', '[áéó]')}|{_both('ű[a-z]', '[áóö]')}"),
    ("cp1250", "ăâîşţ", "[a-z]ş[a-z]|\\bş[a-z]|[a-z]ţ"),
    ("cp1254", "âçğıîöşûü", "[aeıou]ğ[a-zı]|ı[a-zşğ]|[a-z]ş|\\bş[ae]"),
    ("cp1257", "āčēģīķļņšūžąęėįų", f"[ņļ]š|{_both('[āīūė]', '[šž]')}"),
]
# Excel for the Mac and for DOS put letters where Windows has punctuation.
_NOT_WINDOWS = re.compile(rb"[A-Za-z][\x81\x82\x84\x87\x8d-\x8f\x9f]|[a-z]\x94[a-z]")
_OTHER_SYSTEMS = [("mac_roman", _WESTERN, ""), ("cp850", _WESTERN, "")]


def guess_code_page(words: Sequence[bytes]) -> str:
    """The code page in which the words are spelt most plausibly. Each has a byte beyond ASCII."""
    sample = b" ".join(words)
    for page, shape in _SCRIPTS.items():
        fitting = sum(shape.fullmatch(word) is not None for word in words)
        if fitting >= 0.85 * len(words) and (page == "cp1255" or _NO_CYRILLIC_LETTER.search(sample)):
            return page
    for page, letters, spelling in _LANGUAGES + (_OTHER_SYSTEMS if _NOT_WINDOWS.search(sample) else []):
        if _looks_latin(sample, page) and _is_spelt(sample.decode(page), letters, spelling):
            return page
    return next((page for page in _WINDOWS[:2] if _looks_latin(sample, page)), None) or _ask_library(sample)


def _is_spelt(text: str, letters: str, spelling: str) -> bool:
    """Whether the text has only a language's letters, and a spelling that is typical of it."""
    if any(each.isupper() for each in re.findall(r"(?<=[a-z])[^\0-\x7f]", text)):
        return False
    text = text.replace("İ", "i").lower()
    return all(each.isascii() or each in letters for each in set(text)) and bool(re.search(spelling, text))


def _looks_latin(sample: bytes, code_page: str) -> bool:
    """Whether the text has few accents in a row, and no symbol inside a word."""
    text = sample.decode(code_page, "replace")
    inside_words = re.findall(r"(?<=[A-Za-z])[\xa1-\xbf](?=[A-Za-z])", text)
    symbols = [each for each in inside_words if not each.isalpha() and each not in "\xad\xb4\xb7"]
    return not symbols and not re.search(r"[^\0-\x7f]{4}|\ufffd", text)


def _ask_library(sample: bytes) -> str:
    from charset_normalizer import from_bytes  # slow to import, and seldom needed

    best = from_bytes(sample, cp_isolation=[codecs.lookup(page).name for page in _WINDOWS]).best()
    return best.encoding if best else "cp1252"
