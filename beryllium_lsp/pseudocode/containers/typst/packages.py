"""Lay out what the Typst packages would print."""

from __future__ import annotations

import re
from collections.abc import Sequence

from beryllium_lsp.pseudocode.containers.page import Page
from beryllium_lsp.pseudocode.containers.typst.maths import SYMBOLS, render_maths
from beryllium_lsp.pseudocode.containers.typst.syntax import Piece
from beryllium_lsp.pseudocode.text import Text

_ITEM = re.compile(r"( *)(?:[-+]|\d+\.)(?: |$)")
_EMPHASIS = re.compile(r"[*`]|(?<![^\W_])_|_(?![^\W_])")
_HEADERS = {"If": "if ", "ElseIf": "else if ", "ElsIf": "else if ", "While": "while ", "For": "for "}
_WORDS = {"Return": "return ", "Terminate": "return ", "Break": "break ", "Line": "", "State": ""}
_COMMENTS = ("comment", "Comment", "Cmt", "Ic", "CommentInline")
_SILENT = ("h", "v", "line-label", "label", "no-number", "LineBreak")


class Typesetter:
    def __init__(self) -> None:
        self.page = Page()
        self.caption = ""

    def algorithm(self, call: Piece) -> None:
        parts, named = call.parts, call.named
        title = named.get("title") or named.get("numbered-title") or named.get("caption")
        if call.text.chars == "algorithm-figure" and parts:
            title, *parts = parts
        self.caption = self.aside([title]).chars if title else ""
        if "parameters" in named:
            self.caption += f"({', '.join(self.aside([part]).chars for part in named['parameters'].parts)})"
        self.statements(parts)

    def aside(self, pieces: Sequence[Piece]) -> Text:
        page, self.page = self.page, Page()
        for piece in pieces:
            self.inline(piece)
        text, self.page = self.page.take(), page
        return text

    def markup(self, pieces: Sequence[Piece]) -> None:
        """A list item or a backslash starts a line; a newline in the source does not."""
        at_start = True
        for piece in pieces:
            item = _ITEM.match(piece.text.chars) if at_start and piece.kind == "text" else None
            if item or piece.kind == "break":
                self.page.break_line()
            if item:
                self.page.margin = len(item[1])
                piece = Piece("text", piece.text[item.end() :])
            self.inline(piece)
            at_start = piece.kind == "newline"

    def inline(self, piece: Piece) -> None:
        if piece.kind == "markup":
            self.markup(piece.parts)
        elif piece.kind == "call":
            self.call(piece, piece.text.chars, piece.text.places[0])
        elif piece.kind == "code":
            self.listed(piece.parts)
        elif piece.kind == "maths":
            is_displayed = piece.text.chars[:1] == "\n"
            if is_displayed:
                self.page.break_line()
            self.page.copy(render_maths(piece.text))
            if is_displayed:
                self.page.break_line()
        elif piece.kind != "break":
            self.page.copy(piece.text.replace(_EMPHASIS, "") if piece.kind == "text" else piece.text)

    def listed(self, pieces: Sequence[Piece]) -> None:
        for at, piece in enumerate(pieces):
            if at and self.page.places:
                self.page.write(", ", self.page.places[-1])
            self.inline(piece)

    def statements(self, pieces: Sequence[Piece]) -> None:
        for piece in pieces:
            if piece.kind == "code":
                self.statements(piece.parts)
            else:
                self.inline(piece)
            self.page.break_line()

    def block(self, keyword: str, head: Sequence[Piece], body: Sequence[Piece], place: int) -> None:
        self.page.break_line()
        self.page.write(keyword, place)
        self.listed(head)
        self.page.break_line()
        self.page.depth += 1
        self.statements(body)
        self.page.depth -= 1

    def applied(self, name: Sequence[Piece], arguments: Sequence[Piece], place: int) -> None:
        self.listed(name)
        self.page.write("(", place)
        self.listed(arguments)
        self.page.write(")", place)

    def call(self, call: Piece, name: str, place: int) -> None:
        page, parts = self.page, call.parts
        if name in ("i", "ind", "d", "ded"):
            page.depth += 1 if name[0] == "i" else -1
        elif name in _HEADERS:
            test, body = ([call.named["cond"]], parts) if "cond" in call.named else (parts[:1], parts[1:])
            self.block(_HEADERS[name], test, body, place)
        elif name in ("Else", "indent"):
            self.block("else" * (name == "Else"), (), parts, place)
        elif name == "IfElseChain":
            for at in range(0, len(parts), 2):
                start = parts[at].text.places[0] if parts[at].text else place
                if at + 1 < len(parts):
                    self.block("else if " if at else "if ", [parts[at]], [parts[at + 1]], start)
                else:
                    self.block("else", (), [parts[at]], start)
        elif name in ("Function", "Procedure"):
            arguments, body = (
                ([call.named["args"]], parts[1:]) if "args" in call.named else (parts[1:2], parts[2:])
            )
            page.write("procedure ", place)
            self.applied(parts[:1], arguments, place)
            self.block("", (), body, place)
        elif name in ("Call", "CallInline", "CallI", "Fn", "FnInline", "FnI"):
            self.applied(parts[:1], parts[1:], place)
        elif name == "Assign":
            self.listed(parts[:1])
            page.write(" ← ", place)
            self.listed(parts[1:])
        elif name in _COMMENTS or name == "LineComment":
            self.listed(parts[:-1])
            page.remark(self.aside(parts[-1:]))
        elif name == "linebreak":
            page.break_line()
        elif name not in _SILENT:
            page.write(_WORDS.get(name, "" if parts else SYMBOLS.get(name.removeprefix("sym."), name)), place)
            self.listed(parts)
