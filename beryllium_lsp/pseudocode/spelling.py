"""Steps that were read from real code, as p-code."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from beryllium_lsp.pseudocode.meaning.operators import BINARY, COMPARISON, POWER
from beryllium_lsp.steps.expressions import (
    ABSENT,
    ONE,
    Binary,
    Call,
    Cast,
    Conditional,
    Constant,
    Expr,
    Field,
    Index,
    Keyword,
    List,
    Method,
    New,
    Number,
    Over,
    Post,
    Range,
    Slice,
    String,
    Tuple,
    Unary,
    Variable,
)
from beryllium_lsp.steps.procedures import Kind, Procedure, Step

INDENT = "    "
_OPERATORS = {"^": "xor", "**": "^", "%": "mod", "//": "div"}
_PREFIXES = {"neg": "-", "not": "not ", "~": "~", "deref": ""}
_CONSTANTS = {"inf": "∞", "empty": "∅"}
_TIGHTEST = max(BINARY.values()) + 1


def spell_procedure(procedure: Procedure) -> list[str]:
    header = [f"{procedure.name.strip('<>')}({', '.join(procedure.parameters)})"] if procedure.name else []
    return header + [INDENT * len(header) + line for line in _block(procedure.body)]


def _block(steps: Sequence[Step]) -> Iterator[str]:
    for step in steps:
        body, value = [INDENT + line for line in _block(step.body)], _marked(step.value)
        match step.kind:
            case Kind.IF:
                tail = list(_block(step.tail))
                is_chain = len(step.tail) == 1 and step.tail[0].kind is Kind.IF
                otherwise = (
                    ["else" + tail[0], *tail[1:]] if is_chain else ["else", *(INDENT + line for line in tail)]
                )
                yield from [f"if {value}", *body, *(otherwise if tail else ())]
            case Kind.WHILE:
                yield from [f"while {value}", *body, *(INDENT + line for line in _block(step.tail))]
            case Kind.REPEAT:
                yield from ["repeat", *body, f"while {value}"]
            case Kind.FOR:
                yield from [_loop(step), *body]
            case Kind.SWITCH | Kind.CASE:
                colon = ":" * (step.kind is Kind.CASE)
                yield from [(f"{step.kind.name.lower()} {value}" if value else "default") + colon, *body]
            case Kind.TRY | Kind.CATCH:
                yield from _block([*step.body, *step.tail])
            case _:
                yield _statement(step)


def _loop(step: Step) -> str:
    match step.value:
        case Range(direction, first, last, stride):
            link = "to" if direction == "up" else "downto"
            header = f"for ${_spell(step.target)} = {_spell(first)}$ {link} {_marked(last)}"
            return header if stride == ONE else f"{header} by {_marked(stride)}"
    return f"for each ${_spell(step.target)} in {_spell(step.value)}$"


def _statement(step: Step) -> str:
    if step.kind is Kind.ASSIGN:
        return f"${_spell(step.target)} = {_spell(step.value)}$"
    if step.kind is Kind.LABEL:
        return f"label {step.label}:"
    keyword = "" if step.kind in (Kind.DO, Kind.PROSE) else step.kind.name.lower()
    return " ".join(filter(None, [keyword, step.label, _marked(step.value)]))


def _marked(expression: Expr) -> str:
    return "" if expression == ABSENT else f"${_spell(expression)}$"


def _spell(expression: Expr, floor: int = 0) -> str:
    match expression:
        case Variable(text) | Number(text):
            return text.replace("$", "")
        case Constant(name):
            return _CONSTANTS.get(name, name)
        case String(text):
            return '"' + " ".join(text.replace('"', "'").split()) + '"'
        case Binary(operator, left, right):
            symbol = _OPERATORS.get(operator, operator)
            level = BINARY[symbol]
            first = _spell(left, level if level in (POWER, COMPARISON) else level - 1)
            text = f"{first} {symbol} {_spell(right, level)}"
            return f"({text})" if level <= floor else text
        case Unary(operator, operand):
            return _PREFIXES[operator] + _spell(operand, _TIGHTEST)
        case Cast(_, value) | Keyword(_, value):
            return _spell(value, floor)
        case Index(base, position):
            return f"{_spell(base, _TIGHTEST)}[{_optional(position)}]"
        case Slice(base, start, end):
            return f"{_spell(base, _TIGHTEST)}[{_optional(start)}..{_optional(end)}]"
        case Field(owner, field):
            return f"{_spell(owner, _TIGHTEST)}.{field}"
        case Method(receiver, method, arguments):
            return f"{_spell(receiver, _TIGHTEST)}.{method}({_listed(arguments)})"
        case Conditional(test, then, otherwise):
            return f"({_optional(test)} ? {_optional(then)} : {_optional(otherwise)})"
        case Post(sign, target):
            return _optional(target) + sign * 2
        case List(items):
            return f"[{_listed(items)}]"
        case Tuple(items):
            return f"({_listed(items)})"
        case Over(how, element, variable, source, test):
            condition = "" if test == ABSENT else f" if {_spell(test)}"
            return f"{how}({_optional(element)} for {_optional(variable)} in {_optional(source)}{condition})"
        case Call(function, arguments):
            return f"{function}({_listed(arguments)})"
        case New(kind, arguments):
            return f"new {kind}({_listed(arguments)})"
    return f"{expression.tag}({_listed(expression.operands)})"


def _optional(expression: Expr) -> str:
    return "" if expression == ABSENT else _spell(expression)


def _listed(expressions: Sequence[Expr]) -> str:
    return ", ".join(filter(None, map(_optional, expressions)))
