"""Runs tree-sitter under a deadline, and takes out of its way what would only slow it."""

from __future__ import annotations

import re
import time

from tree_sitter import Language, Node, Parser

# Healthy code parses at megabytes a second; error recovery can be quadratic.
PARSE_SECONDS = 5.0
PARSE_SECONDS_A_MEGABYTE = 3.0
_CHUNK_BYTES = 2048
_LONG_RUN_LINES = 200
_BLANKS = bytes(byte if byte == ord("\n") else ord(" ") for byte in range(256))
# A line that looks like a comment may stand in a string or a block comment, and end it.
_DELIMITER = re.compile(rb"""\"\"\"|'''|`|\*/|=#|#=|[%#][{}]""")


def blank(text: bytes | bytearray) -> bytes:
    """As many bytes, on the same lines."""
    return bytes(text.translate(_BLANKS))


def without_comment_runs(source: bytes, marker: str) -> bytes:
    """Where line ends matter, a lexer looks past all the comments ahead from each of them."""
    if source.count(marker.encode()) < _LONG_RUN_LINES:
        return source

    def shortened(run: re.Match[bytes]) -> bytes:
        lines = run[0].split(b"\n")
        if len(lines) < _LONG_RUN_LINES:
            return run[0]
        # Blank lines slow some lexers as much, so the line ends go too.
        return (
            b"\n"
            + b"".join(
                (line + b"\n" if _DELIMITER.search(line) else b" " * (len(line) + 1)) for line in lines[1:]
            )[:-1]
        )

    comment = re.escape(marker.encode()) + rb"[^\n]*+"
    return re.sub(rb"\n[ \t]*+%b(?:\n\s*+%b){20,}+" % (comment, comment), shortened, source)


def parse(language: Language, source: bytes, deadline: float) -> Node | None:
    """The root of the tree, or None when this thread's CPU clock passes the deadline first."""
    is_late = False

    def read(offset: int, _: object) -> bytes:
        # An early end of input stops the parser in every version of the binding; its own timeouts do not.
        nonlocal is_late
        is_late = is_late or time.thread_time() > deadline
        return b"" if is_late else source[offset : offset + _CHUNK_BYTES]

    root = Parser(language).parse(read).root_node
    return None if is_late else root
