"""Characters written as in HTML, which is how GML and Pajek files hold quotes and accents."""

import re
import sys
from html.entities import name2codepoint

_ENTITY = re.compile(r"&(?:#([0-9]{1,7})|#x([0-9A-Fa-f]{1,6})|(\w{2,8}));")


def unescape(text: str) -> str:
    """The text with each entity replaced by its character.

    Unlike `html.unescape`, this leaves `R&D` and `a&copy` alone and keeps control characters.
    """
    return _ENTITY.sub(_character, text) if "&" in text else text


def _character(match: re.Match[str]) -> str:
    code = int(match[1]) if match[1] else int(match[2], 16) if match[2] else name2codepoint.get(match[3])
    return match[0] if code is None or code > sys.maxunicode else chr(code)
