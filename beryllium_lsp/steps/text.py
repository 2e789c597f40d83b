"""Bytes to text and text to lines, the same way for source files and queries."""

from __future__ import annotations

import codecs

from beryllium_lsp.steps.encodings import declared_encoding, guessed_encoding

# UTF-32 comes first because its little-endian mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
)
_SAMPLE_BYTES = 8192
_CONTROLS = bytes(set(range(32)) - set(b"\t\n\v\f\r\x1a\x1b"))
# Random bytes hold a tenth of control characters; text holds a stray one at most.
_BINARY_SHARE = 0.03
_STRAY_CONTROLS = 2


class NotText(ValueError):
    """The data is binary."""

    def __init__(self, message: str = "binary data, not text") -> None:
        super().__init__(message)


def decode(data: bytes) -> str:
    """By the byte-order mark, else as UTF-16 or UTF-32 where zero bytes say so, UTF-8, or a legacy one."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return _checked(data[len(mark) :].decode(encoding, "replace"))
    if wide := _wide_encoding(data[:_SAMPLE_BYTES]):
        return _checked(data.decode(wide, "replace"))
    try:
        return _checked(data.decode())
    except UnicodeDecodeError:
        western = _checked(data.decode(errors="beryllium-windows-1252"))
    legacy = declared_encoding(data) or guessed_encoding(data)
    return data.decode(legacy, "replace") if legacy else western


def unify_line_ends(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def split_lines(text: str) -> list[str]:
    """Split on LF, CRLF and CR only, as editors do. Text that ends a line is followed by an empty one."""
    return unify_line_ends(text).split("\n")


def _wide_encoding(sample: bytes) -> str | None:
    if b"\0" not in sample:
        return None

    def is_mostly_zero(offset: int) -> bool:
        column = sample[offset::4]
        return 2 * column.count(0) > len(column)

    return {
        (False, True, True, True): "utf-32-le",
        (True, True, True, False): "utf-32-be",
        (False, True, False, True): "utf-16-le",
        (True, False, True, False): "utf-16-be",
    }.get((is_mostly_zero(0), is_mostly_zero(1), is_mostly_zero(2), is_mostly_zero(3)))


def _checked(text: str) -> str:
    sample = text[:_SAMPLE_BYTES].encode()
    controls = len(sample) - len(sample.translate(None, _CONTROLS))
    if controls > _BINARY_SHARE * len(sample) and (controls > _STRAY_CONTROLS or b"\0" in sample):
        raise NotText
    return text


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    """Read only the offending bytes this way, so that one pasted byte does not garble a UTF-8 file."""
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("beryllium-windows-1252", _as_windows_1252)
