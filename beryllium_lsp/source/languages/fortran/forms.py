"""Shows Fortran to the grammar with one statement a line and no comments. Every byte keeps its offset."""

from __future__ import annotations

import re

from beryllium_lsp.source.lowering.directives import without_directives
from beryllium_lsp.source.parsing import blank

FIXED_COMMENT = rb"[c*d]|\s*!"
_COMMENT = re.compile(rb"""('[^'\n]*+'|"[^"\n]*+")|![^\n]*+""")
_FIXED_CONTINUATION = re.compile(rb"\n(?:[ \t]*+\n)*+(?P<mark> {5}[^\s0]|\t[1-9])?")
_FREE_CONTINUATION = re.compile(rb"&[ \t]*+\n\s*+&?")
# Punched cards were numbered in columns 73 to 80.
_CARD_NUMBER = re.compile(rb"^(.{72})((?=.{8}$)[a-z\d ]*\d *)$", re.MULTILINE)
_COMMENT_LINE = re.compile(rb"^(?:[c*d]|(?! {5}!) *+!).*", re.MULTILINE)
# Code in the columns of labels, or a line continued at its end.
_FREE_FORM = re.compile(
    rb"^(?: {0,4}[abe-z]| {1,4}[cd]|[ \t][^!'\"\n]{0,70}&[ \t]*+\n(?! {5}\S))", re.MULTILINE
)
# They hold no step, and the grammar knows few of their old spellings.
_DATA = re.compile(rb"^[ \t]*+(?:\d++[ \t]++format *\(|(?:data +[\w(][^=\n/]*/)).*", re.MULTILINE)


def is_fixed_form(path: str, source: bytes) -> bool:
    is_old = path.lower().endswith((".f", ".for", ".ftn", ".f77", ".fpp"))
    return is_old and not _FREE_FORM.search(without_directives(source).lower())


def joined_free_form(source: bytes) -> bytes:
    return _without_data(_FREE_CONTINUATION.sub(_spaces, _without_comments(without_directives(source))))


def joined_fixed_form(source: bytes) -> bytes:
    source = _CARD_NUMBER.sub(lambda match: match[1] + blank(match[2]), source)
    # A mark in column 6 continues the line before, even when it is a # or a !.
    source = re.sub(rb"(?m)^ {5}[#!]", b"     &", _COMMENT_LINE.sub(_spaces, source))
    source = _without_comments(without_directives(source))
    source = _FIXED_CONTINUATION.sub(lambda match: _spaces(match) if match["mark"] else match[0], source)
    return _without_data(source.replace(b"&", b" "))


def _spaces(match: re.Match[bytes]) -> bytes:
    return b" " * len(match[0])


def _without_comments(source: bytes) -> bytes:
    return _COMMENT.sub(lambda match: match[1] or _spaces(match), source)


def _without_data(source: bytes) -> bytes:
    return _DATA.sub(_spaces, source) + b"\n"
