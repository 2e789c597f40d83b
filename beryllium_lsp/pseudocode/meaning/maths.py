"""The expression parser: precedence climbing over tokens whose brackets are already grouped."""

from __future__ import annotations

from itertools import takewhile

from beryllium_lsp.pseudocode.meaning import brackets
from beryllium_lsp.pseudocode.meaning.brackets import Read
from beryllium_lsp.pseudocode.meaning.cursor import BARS, Cursor, NotMaths
from beryllium_lsp.pseudocode.meaning.operators import (
    BIG_OPERATORS,
    BINARY,
    COMPARISON,
    COMPARISONS,
    CONCATENATION,
    CONSTANTS,
    FUNCTIONS,
    POWER,
    PRODUCT,
    RANGE,
    combine,
    negate,
    number,
)
from beryllium_lsp.pseudocode.meaning.postfix import postfix
from beryllium_lsp.pseudocode.meaning.products import is_bracketed_factor, is_implied_product
from beryllium_lsp.pseudocode.meaning.series import series
from beryllium_lsp.pseudocode.meaning.words import is_letter
from beryllium_lsp.pseudocode.syntax.tokens import Token, Tokens, find, flatten, word_at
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
    Over,
    Range,
    Reduction,
    String,
    Tuple,
    Unary,
    Variable,
    walk,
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
            self.at += width
            if operator in ("?", "if"):
                left = self.conditional(operator, left)
                continue
            level = BINARY[operator]
            if self.peek() == ".." and self.peek(1) == operator:
                left = self.elided(operator, left)
                continue
            right = self.expression(level - (level == POWER))
            if operator == "/" and right.label == "transpose" and self.peek() and self.operator() == ("*", 0):
                right = Binary("*", right, self.expression(level))  # `rᵀr / pᵀq`
            if level == COMPARISON and self.modulus():
                modulus = self.read(self.take().items[1:])
                left = Binary("%", left, modulus)
                right = right if isinstance(right, Number) else Binary("%", right, modulus)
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

    def elided(self, operator: str, left: Expr) -> Expr:
        """`a_1 + a_2 + … + a_n`, from its ellipsis on."""
        self.at += 2
        last = self.expression(BINARY[operator])
        kind = combine(operator, ABSENT, ABSENT)
        while (left.tag, left.label) == (kind.tag, kind.label):
            left = left.operands[0]
        name = "concat" if operator == CONCATENATION else operator
        terms = series(name, left, last) if operator not in COMPARISONS else None
        return terms or combine(operator, left, last)

    def operator(self) -> tuple[str, int]:
        token = self.tokens[self.at]
        if self.bars and token.word == self.bars[-1]:
            return "", 0
        if token.word == "|" and self.peek(1) and token.spaced and self.is_tight(1):
            return ("*", 0) if self.tokens[self.at - 1].text in ("|", "()") else ("", 0)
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
        if word in ("-", "~", "+", "√", "∇", "∂", "#", "±", "&"):
            is_scripted = word in "∇∂" and "_" in self.scripts()
            operand = self.expression(PRODUCT - 1 if is_scripted else POWER - 1)
            name = {"√": "sqrt", "∇": "gradient", "∂": "partial", "#": "length"}.get(word)
            if name:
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
        if word == "arg" and following in ("min", "max"):
            return self.big_operator(BIG_OPERATORS["arg" + self.take().word])
        is_big = following == "_" and not self.is_letter_itself(token)
        if token.text in BIG_OPERATORS and (is_big or (word in "∑∏" and following)):
            return self.big_operator(BIG_OPERATORS[token.text])
        if token.text == "E" and (expected := self.expectation()):
            return expected
        if word in FUNCTIONS and following and not token.declared and (applied := self.application(token)):
            return applied
        return postfix(self, self.atom(token))

    def is_letter_itself(self, token: Token) -> bool:
        """`Σ_k + I` is a covariance and `Π_C(x)` a projection; a sum has something to add up."""
        if token.text not in "ΣΠ":
            return False
        after = self.peek(2)
        is_applied = after == "()" and self.is_tight(2) and self.tokens[self.at + 1].text.isupper()
        is_raised = (
            after == "^" and self.peek(3) and word_at(self.tokens[self.at + 3].items, 0) in ("-", "()")
        )
        return bool(not after or is_applied or is_raised or (after in BINARY and after not in ("^", "|")))

    def application(self, function: Token) -> Expr | None:
        """`log n`, `log_2 n` and `min {a, b}` need no parentheses."""
        start = self.at
        if self.peek() == "_" and function.word == "log":
            self.at += 2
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

    def expectation(self) -> Expr | None:
        """`E_{x ~ p}[f(x)]` and `E[X | Y]`, which code estimates by a mean. `E[i]` is an element."""
        start = self.at
        is_scripted = find(self.scripts().get("_", ()), ("~",)) > 0
        inner = self.tokens[self.at].items if self.peek() == "[]" else ()
        if find(inner, ("|", "^", "()", "log")) > 0 or (inner and is_scripted):
            self.at += 1
            return Call("mean", brackets.given("E", inner, self.read)[:1])
        if is_scripted and self.peek():
            return Call("mean", (self.expression(PRODUCT - 1),))
        self.at = start
        return None

    def scripts(self) -> dict[str, Tokens]:
        scripts: dict[str, Tokens] = {}
        while self.peek() in ("_", "^") and self.peek() not in scripts:
            script, token = self.take().word, self.take()
            scripts[script] = token.items if token.text in ("{}", "()") else [token]
        return scripts

    def big_operator(self, how: Reduction) -> Expr:
        scripts = self.scripts()
        element = self.expression(PRODUCT - 1 if how in ("sum", "product") else RANGE)
        match element:
            case List([only]):
                element = only
        if "_" not in scripts:
            return Call(how, (element,))
        variable, items, test = brackets.binding(scripts["_"], self.read)
        if "^" in scripts:
            first = ONE if items == ABSENT else items
            items = Range("up", first, self.read(scripts["^"]), ONE)
        return _narrowed(Over(how, element, variable, items, test))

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


def _narrowed(extreme: Over) -> Expr:
    """The last term of `max_a Q(s, a) - b` does not depend on a, and code has it outside."""
    match extreme:
        case Over("min" | "max" as how, Binary("+" | "-" as sign, inner, term), variable, items, test):
            if isinstance(variable, Variable) and variable in walk(inner) and variable not in walk(term):
                return Binary(sign, _narrowed(Over(how, inner, variable, items, test)), term)
    return extreme


def _is_bitwise(tokens: Tokens) -> bool:
    return any(token.word in ("<<", ">>", "&") or token.word[:2] == "0x" for token in flatten(tokens))
