"""The expression parser: precedence climbing over tokens whose brackets are already grouped."""

from __future__ import annotations

from itertools import takewhile

from beryllium_lsp.pseudocode.meaning import brackets
from beryllium_lsp.pseudocode.meaning.big_operators import big_operator, derivative
from beryllium_lsp.pseudocode.meaning.brackets import Read
from beryllium_lsp.pseudocode.meaning.cursor import BARS, Cursor, NotMaths
from beryllium_lsp.pseudocode.meaning.operators import (
    BINARY,
    COMPARISON,
    COMPARISONS,
    CONCATENATION,
    CONSTANTS,
    FUNCTIONS,
    POWER,
    PRODUCT,
    combine,
    negate,
    number,
)
from beryllium_lsp.pseudocode.meaning.postfix import postfix
from beryllium_lsp.pseudocode.meaning.products import is_bracketed_factor, is_implied_product
from beryllium_lsp.pseudocode.meaning.series import series
from beryllium_lsp.pseudocode.meaning.words import is_letter
from beryllium_lsp.pseudocode.syntax.tokens import Token, Tokens, find, flatten, split, word_at
from beryllium_lsp.steps.expressions import (
    ABSENT,
    MAX_EXPRESSION_DEPTH,
    ONE,
    SELF,
    Assign,
    Binary,
    Call,
    Conditional,
    Expr,
    Index,
    List,
    New,
    Number,
    String,
    Tuple,
    Unary,
    Variable,
)


def parse_maths(tokens: Tokens, read: Read) -> Expr | None:
    """None unless all the tokens are one expression. `read` interprets what stands inside brackets."""
    parser = _Parser(tokens, read)
    try:
        expression = parser.expression(0)
    except NotMaths:
        return None
    return expression if parser.at == len(tokens) else None


class _Parser(Cursor):
    def __init__(self, tokens: Tokens, read: Read) -> None:
        super().__init__(tokens, read)
        self.depth = 0
        self.bars: list[str] = []

    def expression(self, floor: int) -> Expr:
        self.depth += 1
        if self.depth > MAX_EXPRESSION_DEPTH:
            raise NotMaths
        left = self.prefix()
        compared: Expr | None = None  # the right side of the last comparison, for `a < b < c`
        while self.at < len(self.tokens):
            operator, width = self.operator()
            if operator not in BINARY or BINARY[operator] <= floor:
                break
            sign = self.tokens[self.at]
            self.at += width
            if operator in ("?", "if"):
                left = self.conditional(operator, left)
                continue
            level = BINARY[operator]
            if self.peek() == ".." and self.peek(1) == operator:
                left = self.elided(operator, left)
                continue
            if sign.written == "∈" and (bounds := self.interval(left)):
                left = bounds
                continue
            right = self.expression(level - (level == POWER))
            if operator == "/" and right.label == "transpose" and self.peek() and self.operator() == ("*", 0):
                right = Binary("*", right, self.expression(level))  # `rᵀr / pᵀq`
            if level == COMPARISON:
                left, right = self.congruence(sign, left, right)
            if level == COMPARISON and compared:
                left = Binary("and", left, combine(operator, compared, right))
            elif operator == ".." and isinstance(left, Index) and (run := series(",", left, right)):
                left = run  # `s[i] … s[j]`
            else:
                left = combine(operator, left, right)
            compared = right if level == COMPARISON else None
            if floor < PRODUCT and self.modulus():
                left = Binary("%", left, self.read(self.take().items[1:]))
        if not floor and self.modulus():
            left = Binary("%", left, self.read(self.take().items[1:]))
        self.depth -= 1
        return left

    def interval(self, member: Expr) -> Expr | None:
        """`x ∈ [a, b)` is two comparisons."""
        if self.peek() not in ("[]", "[)", "(]") or self.peek(1) in ("^", "*", "_"):
            return None
        group = self.tokens[self.at]
        if len(ends := split(group.items, (",",))) != 2 or find(group.items, ("..",)) >= 0:
            return None
        self.at += 1
        below = Binary("<=" if group.text[0] == "[" else "<", self.read(ends[0]), member)
        return Binary("and", below, Binary("<=" if group.text[1] == "]" else "<", member, self.read(ends[1])))

    def congruence(self, sign: Token, left: Expr, right: Expr) -> tuple[Expr, Expr]:
        """The modulus of `a = b (mod n)` and of `a ≡ b mod n` applies to both sides."""
        if self.modulus():
            modulus = self.read(self.take().items[1:])
        elif right.tag == "%" and sign.written in ("≡", "≢"):
            right, modulus = right.operands
        else:
            return left, right
        return Binary("%", left, modulus), right if isinstance(right, Number) else Binary("%", right, modulus)

    def elided(self, operator: str, left: Expr) -> Expr:
        """`a_1 + a_2 + … + a_n`, from its ellipsis on."""
        self.at += 2
        last = self.expression(BINARY[operator])
        name = "concat" if operator == CONCATENATION else operator
        kind, first = combine(operator, ABSENT, ABSENT), left
        while (first.tag, first.label) == (kind.tag, kind.label):
            first = first.operands[0]
        if operator in COMPARISONS:
            return combine(operator, first, last)
        if whole := series(name, first, last):
            return whole
        later = series(name, left.operands[1], last) if isinstance(left, Binary) and left != first else None
        return combine(operator, left.operands[0], later) if later else combine(operator, left, last)

    def operator(self) -> tuple[str, int]:
        token = self.tokens[self.at]
        if self.bars and token.word == self.bars[-1]:
            return "", 0
        if token.word == "|" and self.opens_bars():
            before = self.tokens[self.at - 1]
            return ("*", 0) if before.kind != "name" or is_letter(before.text) else ("", 0)
        if token.word in ("not", "!") and self.peek(1) == "in":
            return "∉", 2
        if token.written == "<-":
            return "<-", 1
        before = self.tokens[self.at - 1]
        if token.word == "||" and find(self.tokens, ("||",), self.at + 1) == len(self.tokens) - 1:
            return "*", 0  # a norm
        if token.word == "^" and token.spaced and before.text != "2" and _is_bitwise(self.tokens):
            return "xor", 1
        if token.text == "x" and not token.declared and before.declared and not is_letter(before.text):
            return ("*", 1) if self.peek(1) and not self.is_tight(1) else ("", 0)  # `width x height`
        if token.word not in BINARY and is_implied_product(self, token):
            return "*", 0
        return token.word, 1

    def opens_bars(self) -> bool:
        """As in `2|T| + 1` and `a |x|`, where the bar is no operator."""
        end = find(self.tokens, ("|",), self.at + 2)
        is_closed = end > 0 and word_at(self.tokens, end + 1) in ("", "+", "-", "/", ",", *COMPARISONS)
        return bool(self.peek(1)) and self.is_tight(1) and (not self.is_tight() or is_closed)

    def conditional(self, operator: str, left: Expr) -> Expr:
        middle = self.expression(BINARY["if"])
        self.take(":" if operator == "?" else "else")
        test, then = (left, middle) if operator == "?" else (middle, left)
        return Conditional(test, then, self.expression(0))

    def prefix(self) -> Expr:
        token = self.take()
        word, following = token.word, self.peek()
        if word in ("not", "!"):
            return negate(self.expression(BINARY["and"] if token.kind == "name" else POWER - 1))
        if word in ("∇", "∂"):
            return derivative(self, word)
        if word in ("-", "~", "+", "√", "#", "±", "&"):
            operand = self.expression(POWER - 1)
            if name := {"√": "sqrt", "#": "length"}.get(word):
                return Call(name, (operand,))
            return operand if word in "+±&" else Unary("neg" if word == "-" else "~", operand)
        if word in ("++", "--"):
            target = self.expression(POWER)
            return Assign(target, combine(word[0], target, ONE))
        if word == "if" and following:
            test = self.expression(BINARY["if"])
            self.take("then")
            then = self.expression(BINARY["if"])
            self.take("else")
            return Conditional(test, then, self.expression(0))
        if word == "new" and self.peek(1) in ("()", "[]") and self.tokens[self.at].kind == "name":
            return New(self.take().text, brackets.items(self.take().items, self.read))
        if bound := big_operator(self, token):
            return bound
        if word in FUNCTIONS and following and not token.declared and (applied := self.application(token)):
            return applied
        return postfix(self, self.atom(token))

    def application(self, function: Token) -> Expr | None:
        """`log n`, `log_2 n` and `min {a, b}` need no parentheses."""
        start = self.at
        if self.peek() == "_" and function.word == "log":
            self.at += 2
        if self.peek() == "^" and self.peek(1) == "2":  # `sin^2 x`
            self.at += 2
            return Binary("**", Call(function.word, (self.expression(PRODUCT),)), number("2"))
        if self.peek() == "{}" or (self.peek() == "[]" and function.word in ("exp", "log", "sgn", "sign")):
            return postfix(self, brackets.call(function.text, self.take().items, self.read))
        if self.at < len(self.tokens):
            operand = self.tokens[self.at]
            is_symbol = is_letter(operand.text) or operand.word in FUNCTIONS or self.peek(1) in ("_", "^")
            is_short = operand.kind == "number" or (operand.kind == "name" and is_symbol)
            opens_bars = operand.word in BARS and not self.bars and bool(self.peek(1)) and self.is_tight(1)
            if (
                is_short
                or opens_bars
                or operand.word in "∑∏"
                or (self.at > start and operand.kind != "symbol")
            ):
                return Call(function.word, (self.expression(PRODUCT),))
        self.at = start
        return None

    def atom(self, token: Token) -> Expr:
        if token.word[:2] == "0x" and self.peek()[:2] == "0x":  # a string of bytes
            run = [token, *takewhile(lambda byte: byte.word[:2] == "0x", self.tokens[self.at :])]
            self.at += len(run) - 1
            return List(tuple(number(byte.text) for byte in run))
        if (
            token.text == "1"
            and self.peek() in ("{}", "[]")
            and find(self.tokens[self.at].items, COMPARISONS) > 0
        ):
            return self.read(self.take().items)  # an indicator, which is 1 or 0
        if token.kind == "number":
            return number(token.text)
        if token.kind == "string":
            return String(token.text.strip("`'" if token.text[0] != '"' else '"'))
        if token.kind == "group":
            match brackets.group(token, self.read):
                case Tuple([left, right]) if token.text == "⟨⟩" and len(self.tokens) > 1:
                    return Call("dot", (left, right))
                case List([inside]) if token.text == "[]" and self.at > 1 and is_bracketed_factor(token):
                    is_factor = self.tokens[self.at - 2].kind != "symbol"
                    return inside if is_factor else List((inside,))
                case inside:
                    return inside
        if token.word in BARS:
            self.bars.append(token.word)
            inner = self.expression(0)
            self.take(self.bars.pop())
            if token.word != "|":
                self.at += 2 * (self.peek() == "_")
                return Call("norm", (inner,))
            return Call("abs" if brackets.is_quantity(inner) else "length", (inner,))
        is_redefined = token.declared and token.word in ("empty", "none", "nothing", "inf")
        if token.word in CONSTANTS and self.peek() != "()" and not is_redefined:
            return CONSTANTS[token.word]
        is_operator = token.word in BINARY and self.peek() != "()"
        is_keyword = (is_operator or token.word in ("and", "or", "in", "if")) and not token.declared
        if token.kind != "name" or is_keyword:
            raise NotMaths
        return SELF if token.word == "this" else Variable(token.text)


def _is_bitwise(tokens: Tokens) -> bool:
    return any(token.word in ("<<", ">>", "&") or token.word[:2] == "0x" for token in flatten(tokens))
