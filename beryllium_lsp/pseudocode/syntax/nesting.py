"""Nest clauses into a tree. Braces decide first, then closing words where they add up, then indentation."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from beryllium_lsp.pseudocode.limits import MAX_BRANCHES, MAX_NESTING, PastLimit
from beryllium_lsp.pseudocode.syntax.closers import closed_by_words
from beryllium_lsp.pseudocode.syntax.tree import ASIDES, OPENERS, Node, Role
from beryllium_lsp.steps.procedures import Diagnostic

_BRANCHES = (Role.IF, Role.ELSEIF)


@dataclass(slots=True)
class _Frame:
    node: Node | None  # None for braces that belong to no clause
    body: list[Node]
    indent: int
    awaits: str = ""  # "brace" or "word"; otherwise indentation ends it
    branches: int = 0
    filled: bool = False


def nest(nodes: Sequence[Node], diagnostics: list[Diagnostic]) -> list[Node]:
    builder = _Builder(closed_by_words(nodes), diagnostics)
    for node in nodes:
        builder.add(node)
    return builder.finish()


def _leeway(frame: _Frame, node: Node) -> int:
    """After a body on its header's line, a blank or two only line up the signs of equations."""
    return 2 if frame.body and frame.body[-1].inline and frame.indent >= 0 and not node.inline else 0


class _Builder:
    def __init__(self, closed: set[Node], diagnostics: list[Diagnostic]) -> None:
        self.closed = closed
        self.diagnostics = diagnostics
        self.stack = [_Frame(None, [], -1, "brace")]
        self.asides: list[Node] = []  # they belong to the block of the clause that follows them
        self.braces: list[Node] = []
        self.last: _Frame | None = None  # the frame that the previous clause closed
        self.line = 0

    def add(self, node: Node) -> None:
        if node.role in ASIDES:
            self.asides.append(node)
            return
        last, self.last = self.last, None
        if node.role is Role.BEGIN:
            self.begin(node)
        elif node.role is Role.END:
            self.end(node)
        elif node.role in (Role.ELSE, Role.ELSEIF):
            self.branch(node, last)
        elif node.role is Role.UNTIL:
            self.until(node, last)
        else:
            self.dedent(node)
            self.place(node)
        self.line = node.end_line

    def finish(self) -> list[Node]:
        for brace in self.braces:
            self.report(brace, f"this `{brace.whole[0].text}` is never closed")
        while len(self.stack) > 1:
            self.pop()
        self.flush()
        return self.stack[0].body

    def report(self, node: Node, message: str) -> None:
        first, last = node.whole[0], node.whole[max(0, len(node.whole) - len(node.tokens) - 1)]
        last = first if node.tokens else last
        self.diagnostics.append(first.source.diagnostic(message, first.start, last.end))

    def depth(self) -> int:
        return sum(frame.node is not None for frame in self.stack)

    def flush(self, deeper_than: int = -1) -> None:
        while self.asides and (self.asides[0].indent > deeper_than or deeper_than < 0):
            aside = self.asides.pop(0)
            aside.depth = self.depth()
            self.stack[-1].body.append(aside)

    def pop(self) -> _Frame:
        frame = self.stack[-1]
        if self.asides and self.asides[0].role is Role.COMMENT and frame.indent >= 0:
            self.flush(frame.indent)
        if frame.node:
            frame.node.end_line = max(frame.node.end_line, self.line)
        return self.stack.pop()

    def dedent(self, node: Node) -> None:
        top = self.stack[-1]
        if top.node and top.node.role is Role.HEADER and not top.filled and node.indent <= top.indent:
            top.indent = -1  # a body that is not indented runs to the next header
        while not (top := self.stack[-1]).awaits and top.indent + _leeway(top, node) >= node.indent:
            self.pop()
        if node.role is Role.HEADER:
            while not (top := self.stack[-1]).awaits and top.indent < 0:
                self.pop()
        elif node.role is Role.CASE and top.node and top.node.role is Role.CASE and not top.awaits:
            self.pop()

    def place(self, node: Node, like: _Frame | None = None) -> None:
        self.flush()
        parent = self.stack[-1]
        node.depth = self.depth()
        parent.body.append(node)
        parent.filled = True
        if node.role not in OPENERS:
            return
        awaits = "word" if node in self.closed or (like and like.awaits == "word") else ""
        branches = (like or parent).branches + 1
        self.stack.append(_Frame(node, node.body, like.indent if like else node.indent, awaits, branches))
        if len(self.stack) > MAX_NESTING:
            raise PastLimit("blocks are nested too deeply", MAX_NESTING, node.line)
        if branches > MAX_BRANCHES:
            raise PastLimit("there are too many branches in a row", MAX_BRANCHES, node.line)

    def begin(self, node: Node) -> None:
        top = self.stack[-1]
        self.braces.append(node)
        if top.node and not top.filled and top.awaits != "brace":
            top.awaits = "brace"
            node.depth = top.node.depth
        else:
            node.depth = self.depth()
            self.stack.append(_Frame(None, top.body, node.indent, "brace", top.branches))
            if len(self.stack) > MAX_NESTING:
                raise PastLimit("blocks are nested too deeply", MAX_NESTING, node.line)
        self.keep_comment(node)

    def keep_comment(self, node: Node) -> None:
        if node.comment:
            self.asides.append(replace(node, role=Role.COMMENT, whole=(), number="", body=[]))

    def end(self, node: Node) -> None:
        at = self.ended_frame(node)
        if at:
            while len(self.stack) > at + 1:
                self.pop()
            self.flush()
            self.line = node.end_line
            self.last = self.pop()
            if self.last.awaits == "brace":
                self.braces.pop()
        elif node.closes is not Role.HEADER and node.keyword not in ("end", "done"):
            self.report(node, f"this `{node.keyword}` ends no block")
        node.depth = self.depth()
        self.keep_comment(node)

    def ended_frame(self, node: Node) -> int:
        """The position in the stack of the frame that a closer ends; 0 when there is none."""
        loose: list[int] = []
        for at in range(len(self.stack) - 1, 0, -1):
            frame = self.stack[at]
            role = frame.node.role if frame.node else None
            role = Role.IF if role in (Role.ELSE, Role.ELSEIF) else role
            fits = node.closes in (None, role) or (
                node.closes is Role.REPEAT and role in (Role.FOR, Role.WHILE)
            )
            if frame.awaits:
                if node.keyword == "}" or (fits and (frame.awaits == "word" or node.keyword == "end")):
                    aligned = [n for n in loose if self.stack[n].indent == node.indent > frame.indent]
                    return aligned[0] if aligned and node.keyword != "}" and frame.awaits == "word" else at
                if fits and node.closes and not loose:
                    return at
                break
            if fits and node.keyword != "}":
                loose.append(at)
        return next((at for at in loose if self.stack[at].indent <= node.indent), loose[-1] if loose else 0)

    def branch(self, node: Node, last: _Frame | None) -> None:
        if last and last.node and last.node.role in _BRANCHES and last.awaits == "brace":
            outer = self.stack[-1]
            if node.inline or node.indent >= last.indent or outer.awaits == "brace":
                self.place(node, replace(last, awaits=""))
                return
        for at in range(len(self.stack) - 1, 0, -1):
            frame = self.stack[at]
            is_branch = frame.node is not None and frame.node.role in _BRANCHES
            if is_branch and frame.awaits != "brace" and (frame.awaits or frame.indent <= node.indent):
                if frame.awaits and self.stack[-1] is not frame:
                    self.flush()
                while len(self.stack) > at:
                    self.pop()
                self.place(node, frame)
                return
            if frame.node and frame.node.role is Role.CASE and node.role is Role.ELSE:
                node.role, node.keyword = Role.CASE, "default"
                self.add(node)
                return
            if frame.awaits or (frame.indent < node.indent and not node.inline):
                break
        self.report(node, f"this `{node.keyword}` has no `if`")
        self.dedent(node)
        self.place(node)

    def until(self, node: Node, last: _Frame | None) -> None:
        if not (last and last.node and last.node.role is Role.REPEAT):
            repeats = [
                n for n, frame in enumerate(self.stack) if frame.node and frame.node.role is Role.REPEAT
            ]
            aligned = [n for n in repeats if self.stack[n].indent == node.indent]
            at = (aligned or repeats or [0])[-1]
            if not at or any(frame.awaits == "brace" for frame in self.stack[at:]):
                self.report(node, f"this `{node.keyword}` has no `repeat`")
                self.dedent(node)
            else:
                while len(self.stack) > at:
                    self.pop()
        self.place(node)
