"""Steps as lines of pseudo code, each with the source line that it stands for."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import TypeAlias

from beryllium_lsp.steps.expressions import ABSENT, ONE, TRUE, Binary, Expr, Range, Unary
from beryllium_lsp.steps.identifiers import split_name
from beryllium_lsp.steps.normalise.algebra import negate
from beryllium_lsp.steps.procedures import Kind, Procedure, Step
from beryllium_lsp.training.rendering.formulas import FormulaWriter
from beryllium_lsp.training.rendering.prose import ProseWriter
from beryllium_lsp.training.rendering.style import Style

Line: TypeAlias = tuple[str, int]

_INDENT = "    "


class LineWriter:
    def __init__(self, style: Style, names: Mapping[str, str], name: str) -> None:
        self.style = style
        self.name = "".join(word.title() for word in split_name(name)) or "Main"
        self.formulas = FormulaWriter(style, names, self.name)
        self.prose = ProseWriter(self.formulas)

    def procedure(self, procedure: Procedure, body: Sequence[Step]) -> list[Line]:
        names = self.formulas.names
        parameters = ", ".join(names[name] for name in procedure.parameters if name in names)
        return [(self.style.notation.header.format(self.name, parameters), 0), *self._block(body)]

    def _block(self, block: Sequence[Step]) -> Iterator[Line]:
        return ((_INDENT + text, line) for step in block for text, line in self._step(step))

    def _step(self, step: Step) -> Iterator[Line]:
        if step.kind is Kind.IF:
            yield from self._branch(step, "if")
            yield from self._end("if")
        elif step.kind is Kind.REPEAT:
            yield self._keyword("repeat"), 0
            yield from self._block(step.body)
            yield f"{self._keyword('until')} {self._test(negate(step.value))}", step.line
        elif step.kind not in (Kind.FOR, Kind.WHILE):
            yield self.prose.statement(step) or self._statement(step), step.line
        elif summary := self.prose.whole_loop(step):
            yield summary, step.body[0].line
        else:
            keyword = step.kind.name.lower()
            header = (
                self._test(step.value) if step.kind is Kind.WHILE else self._span(step.target, step.value)
            )
            yield f"{self._keyword(keyword)} {header}{self.style.notation.do}", step.line
            yield from self._block(step.body)
            yield from self._end(keyword)

    def _branch(self, step: Step, keyword: str) -> Iterator[Line]:
        then = self.style.notation.then
        yield f"{self._keyword(keyword)} {self._test(step.value)}{then}", step.line
        yield from self._block(step.body)
        if len(step.tail) == 1 and step.tail[0].kind is Kind.IF:
            yield from self._branch(step.tail[0], "else if")
        elif step.tail:
            yield self._keyword("else") + (then if then == ":" else ""), 0
            yield from self._block(step.tail)

    def _statement(self, step: Step) -> str:
        value = self.formulas.write(step.value)
        if step.kind is Kind.ASSIGN:
            return self.style.notation.assignment.format(self.formulas.write(step.target), value)
        if step.kind in (Kind.DO, Kind.PROSE):
            return value
        keyword = self._keyword(step.kind.name.lower())
        return keyword if step.value == ABSENT else f"{keyword} {value}"

    def _test(self, test: Expr) -> str:
        match test:
            case Unary("not", negated):
                test = negate(negated)
        match test:
            case Binary("and" | "or" as joint):
                parts = (f"({self._test(p)})" if p.tag == "or" else self._test(p) for p in test.operands)
                return f" {self._keyword(joint)} ".join(parts)
        return "true" if test == TRUE else self.prose.test(test) or self.formulas.write(test)

    def _span(self, variable: Expr, items: Expr) -> str:
        write = self.formulas.write
        if not isinstance(items, Range):
            plain = f"{self._keyword('each')} {write(variable)} {self.formulas.sign('in')} {write(items)}"
            return self.prose.iteration(variable, items) or plain
        assignment = self.style.notation.assignment
        start = ("{} = {}" if assignment[0].isalpha() else assignment).format(
            write(variable), write(items.first)
        )
        by = "" if items.stride == ONE else f" {self._keyword('by')} {write(items.stride)}"
        towards = self._keyword("to" if items.direction == "up" else "downto")
        return f"{start} {towards} {write(items.last)}{by}"

    def _end(self, keyword: str) -> Iterator[Line]:
        if self.style.notation.end:
            yield self._keyword(self.style.notation.end.format(keyword)), 0

    def _keyword(self, word: str) -> str:
        return word.upper() if self.style.notation.upper_case else word
