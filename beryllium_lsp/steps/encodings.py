"""The encoding of text that is not Unicode."""

from __future__ import annotations

import codecs
import re
from itertools import islice

# Python's coding line, which Emacs and Vim read too, whatever the language.
_DECLARATION = re.compile(rb"\A(?:[^\r\n]*(?:\r\n?|\n))??[ \t\f]*[#/%!;*][^\r\n]*?coding[:=][ \t]*([-\w.]+)")
_DECLARATION_BYTES = 1024
_PRINTABLE = bytes(range(32, 127))
# From the first byte outside ASCII to the last on its line, with the words that they are part of.
_FOREIGN = re.compile(rb"[A-Za-z]{0,20}[\x80-\xff](?:[^\r\n]{0,200}[\x80-\xff])?[@-~]{0,20}")
_SAMPLE_PIECES = 60
# In Western text, letters outside ASCII stand alone or in pairs.
_RUN = re.compile(rb"[\x80-\xff]{3,}|(?:[\x80-\xff][@-~\x80-\xff]){3,}")
_CANDIDATES = "cp1252 cp932 euc_jp gb18030 cp950 cp949 cp1251 koi8_r cp866 cp1253 cp1255 cp1256".split()
# Statistics confuse the Latin alphabets. These are letters in Windows-1250, and signs in Windows-1252.
_CENTRAL_EUROPEAN = re.compile(rb"[a-z][\x9d\x9f\xb3\xb9\xbe\xbf][a-z]")


def declared_encoding(data: bytes) -> str | None:
    """The one that the first two lines name, if Python knows it and it leaves ASCII as it is."""
    if not (found := _DECLARATION.match(data[:_DECLARATION_BYTES])):
        return None
    try:
        name = codecs.lookup(found[1].decode()).name
        is_usable = not name.startswith("utf") and _PRINTABLE.decode(name, "replace") == _PRINTABLE.decode()
    except (LookupError, ValueError):
        return None
    return name if is_usable and "escape" not in name else None


def guessed_encoding(data: bytes) -> str | None:
    """None for Windows-1252, and for UTF-8 with stray bytes."""
    # Code is nearly all ASCII, which would drown the evidence.
    sample = b"\n".join(found[0] for found in islice(_FOREIGN.finditer(data), _SAMPLE_PIECES))
    as_utf8 = sample.decode(errors="replace")
    strays = as_utf8.count("\ufffd")
    foreign = sum(byte > 127 for byte in sample)
    if sum(character > "\x7f" for character in as_utf8) >= 2 * strays and strays < 3 + foreign / 20:
        return None
    if 10 * sum(map(len, _RUN.findall(sample))) < 3 * foreign:
        return "cp1250" if _CENTRAL_EUROPEAN.search(sample) else None
    from charset_normalizer import from_bytes

    matches = from_bytes(sample, cp_isolation=_CANDIDATES, preemptive_behaviour=False)
    best = matches.best()
    return None if best is None or "cp1252" in best.could_be_from_charset else best.encoding
