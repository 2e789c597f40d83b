"""Statements that leave: return, throw, break, continue and go to."""

from __future__ import annotations

from beryllium_lsp.pseudocode.meaning.values import Values
from beryllium_lsp.pseudocode.meaning.words import is_letter
from beryllium_lsp.pseudocode.syntax.keywords import is_variable
from beryllium_lsp.pseudocode.syntax.tokens import Tokens, find, word_at
from beryllium_lsp.pseudocode.vocabulary import vocabulary
from beryllium_lsp.steps.expressions import ABSENT, Expr, New
from beryllium_lsp.steps.procedures import Kind, Step

_JUMPS = {
    Kind.RETURN: "return returns stop halt terminate quit",
    Kind.THROW: "error throw raise abort fail",
    Kind.BREAK: "break exit leave",
    Kind.CONTINUE: "continue skip",
    Kind.GOTO: "goto go jump",
}
JUMP_KINDS = {word: kind for kind, spellings in _JUMPS.items() for word in spellings.split()}
_LOOP_WORDS = vocabulary("loop loops for while repeat do iteration")
_PROCEDURE_WORDS = vocabulary("steps substeps algorithm procedure function processing")
_REPORTING = vocabulary("produce signal report generate output")


def read_jump(tokens: Tokens, values: Values) -> list[Step]:
    first, rest = tokens[0].word, tokens[1:]
    if first == "the" and find(tokens[:4], ("terminates", "stops")) > 0:
        return [_jump(Kind.RETURN)]
    if first in _REPORTING and [token.word for token in rest[:2]] == ["an", "error"]:
        return [_jump(Kind.THROW, values.read(rest))]
    if first in ("output", "result") and word_at(rest, 0) == ":" and len(rest) > 1:
        first = "return"
    kind = JUMP_KINDS.get(first)
    is_call = word_at(rest, 0) == "()" and not rest[0].spaced and kind is not Kind.THROW and first != "exit"
    if kind is None or ((is_call or is_variable(tokens)) and first != "return"):
        return []
    if (label_at := find(rest[:-1], ("labeled", "labelled"))) > 0 and find(rest[:label_at], ("step",)) > 0:
        return [_jump(Kind.GOTO, label=_label(rest[label_at + 1 :]))]
    step_at = find(rest[:-1], ("step", "line"))
    if step_at >= 0 and word_at(rest, step_at - 1) in ("to", "at", "with", "from", ""):
        return [_jump(Kind.GOTO, label=_label(rest[step_at + 1 :]))]
    skips_rest = first == "skip" and word_at(rest, 1) in ("remaining", "rest") and rest[-1].word[:4] == "step"
    if skips_rest or (first in ("abort", "terminate", "stop", "exit") and _names_procedure(rest)):
        return [_jump(Kind.RETURN)]
    if first in ("return", "returns"):
        rest = _without_name(rest[word_at(rest, 0) == ":" :])
        return [_jump(kind, (values.fill(rest, "any") or ABSENT) if rest else ABSENT)]
    if kind is Kind.GOTO:
        return _goto(rest)
    if kind is Kind.THROW:
        return _throw(first, rest, values)
    names_loop = find(rest, _LOOP_WORDS) >= 0
    if first == "exit" and word_at(rest, 0) == "when":
        return [Step(Kind.IF, 0, 0, values.read(rest[1:]), body=[_jump(Kind.BREAK)])]
    if kind is Kind.RETURN or first == "exit":
        is_plain = not rest or names_loop or rest[0].word in ("with", "in", "()", ",", ":")
        is_plain = is_plain or (rest[0].word == "the" and len(rest) < 3)
        return [_jump(Kind.BREAK if names_loop else Kind.RETURN)] if is_plain else []
    is_next = find(rest, ("next",)) >= 0 and (first != "skip" or rest[0].word == "to")
    is_plain = names_loop or is_next or (not rest and first != "skip")
    return [_jump(kind)] if is_plain or (first in ("break", "continue") and len(rest) == 1) else []


def _without_name(result: Tokens) -> Tokens:
    """`return y = 2x + 1` names its result, and tests nothing."""
    sign = find(result, ("=", "←"), 1)
    name, formula = result[:sign], result[sign + 1 :]
    if sign < 0 or len(formula) < 2 or find(result, ("and", "or")) >= 0 or not is_letter(name[0].text):
        return result
    is_new = word_at(name, 1) in ("()", "_", "^") or (sign == 1 and not name[0].declared)
    is_place = all(not token.spaced for token in name[1:]) and find(name, ("+", "-", "*", "[]")) < 0
    return formula if is_new and is_place and name[0].text not in {t.text for t in formula} else result


def _jump(kind: Kind, value: Expr = ABSENT, label: str = "") -> Step:
    return Step(kind, 0, 0, value, label=label)


def _names_procedure(rest: Tokens) -> bool:
    """ "These steps" and "the algorithm", but not "the steps to load a page"."""
    at = find(rest[:5], _PROCEDURE_WORDS)
    return at >= 0 and word_at(rest, at + 1) not in ("to", "of", "for", "operated", "that")


def _goto(rest: Tokens) -> list[Step]:
    while word_at(rest, 0) in ("to", "back", "on"):
        rest = rest[1:]
    if find(rest, ("next",)) >= 0 and find(rest, ("step",)) < 0:
        return [_jump(Kind.CONTINUE)]
    return [_jump(Kind.GOTO, label=_label(rest))] if 0 < len(rest) <= 2 else []


def _throw(verb: str, rest: Tokens, values: Values) -> list[Step]:
    if not rest:
        return [_jump(Kind.THROW)]
    if verb == "fail" and rest[0].word in ("on", "upon") and len(rest) > 1:
        return [Step(Kind.IF, 0, 0, values.read(rest[1:]), body=[_jump(Kind.THROW)])]
    errors = [
        token.text.strip('"`')
        for token in rest
        if token.text.lower().strip('"`').endswith(("error", "exception"))
    ]
    # One may also raise x to a power, abort a transfer or throw a die.
    is_plain = verb in ("error", "fail") or len(rest) == 1 or word_at(rest, 1) == "()"
    is_thrown = (
        is_plain or errors or any(token.kind == "string" for token in rest) or rest[0].word in (":", "with")
    )
    if not is_thrown or (rest[0].kind == "symbol" and rest[0].word != ":"):
        return []
    named = [error for error in errors if error[0].isupper() and error.isidentifier()]
    is_described = named and rest[0].word in ("a", "an") and len(rest) > 1
    return [_jump(Kind.THROW, New(named[0]) if is_described else values.fill(rest, "any") or ABSENT)]


def _label(tokens: Tokens) -> str:
    return (tokens[0].items[0] if tokens[0].items else tokens[0]).word
