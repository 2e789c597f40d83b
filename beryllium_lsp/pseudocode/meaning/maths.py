"""The expression parser: precedence climbing over tokens whose brackets are already grouped."""

from __future__ import annotations

from itertools import pairwise

from beryllium_lsp.pseudocode.meaning import brackets
from beryllium_lsp.pseudocode.meaning.brackets import Read
from beryllium_lsp.pseudocode.meaning.operators import (
    BIG_OPERATORS,
    BINARY,
    COMPARISON,
    CONSTANTS,
    FUNCTIONS,
    POWER,
    PRODUCT,
    RANGE,
    combine,
    element_of,
    is_prose,
    negate,
    number,
)
from beryllium_lsp.pseudocode.syntax.names import is_index
from beryllium_lsp.pseudocode.syntax.tokens import Token, Tokens, flatten, split, word_at
from beryllium_lsp.steps.expressions import (
    ABSENT,
    MAX_EXPRESSION_DEPTH,
    ONE,
    Assign,
    Binary,
    Call,
    Conditional,
    Expr,
    Field,
    Index,
    List,
    Method,
    New,
    Number,
    Over,
    Post,
    Range,
    Reduction,
    String,
    Unary,
    Variable,
)

_POSITIONS = ("lo", "hi", "low", "high", "mid", "pos", "idx")
_BARS = ("|", "‖", "||")
_TRANSPOSES = ("T", "⊤")


class _NotMaths(Exception):
    pass


def parse_maths(tokens: Tokens, read: Read) -> Expr | None:
    """None unless all the tokens are one expression. `read` interprets what stands inside brackets."""
    parser = _Parser(tokens, read)
    try:
        expression = parser.expression(0)
    except _NotMaths:
        return None
    return expression if parser.at == len(tokens) else None


class _Parser:
    def __init__(self, tokens: Tokens, read: Read) -> None:
        self.tokens = tokens
        self.read = read
        self.at = 0
        self.depth = 0
        self.bars: list[str] = []

    def peek(self, ahead: int = 0) -> str:
        return word_at(self.tokens, self.at + ahead)

    def take(self, wanted: str = "") -> Token:
        if self.at >= len(self.tokens) or (wanted and self.peek() != wanted):
            raise _NotMaths
        self.at += 1
        return self.tokens[self.at - 1]

    def expression(self, floor: int) -> Expr:
        self.depth += 1
        if self.depth > MAX_EXPRESSION_DEPTH:
            raise _NotMaths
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
            right = self.expression(level - (level == POWER))
            if level == COMPARISON and self.modulus():
                modulus = self.read(self.take().items[1:])
                left = Binary("%", left, modulus)
                right = right if isinstance(right, Number) else Binary("%", right, modulus)
            if level == COMPARISON and compared:
                left = Binary("and", left, combine(operator, compared, right))
            else:
                left = combine(operator, left, right)
            compared = right if level == COMPARISON else None
            if floor < PRODUCT and self.modulus():
                left = Binary("%", left, self.read(self.take().items[1:]))
        if not floor and self.modulus():
            left = Binary("%", left, self.read(self.take().items[1:]))
        self.depth -= 1
        return left

    def modulus(self) -> bool:
        return self.peek() == "()" and word_at(self.tokens[self.at].items, 0) == "mod"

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
        if token.word == "^" and token.spaced and _is_bitwise(self.tokens):
            return "xor", 1
        if token.word not in BINARY and self.is_implied_product(token):
            return "*", 0
        return token.word, 1

    def is_implied_product(self, token: Token) -> bool:
        """`2n`, `a_ij x_j` and `(a + b)(a - b)` multiply; two words in a row do not."""
        before = self.tokens[self.at - 1]
        in_script = word_at(self.tokens, self.at - 2) in ("_", "^")
        if before.kind == "name" and len(before.text.rstrip("'")) > 1 and not in_script:
            return False
        if before.kind == "string" or self.modulus() or bool(token.mark) != bool(before.mark):
            return False
        if token.kind == "name":
            is_letter = len(token.text.rstrip("'")) == 1
            is_applied = token.word in FUNCTIONS or (self.peek(1) in ("()", "[]") and self.is_tight(1))
            is_inner = in_script and (before.items or [before])[0].text in _TRANSPOSES  # p^T Ap
            is_scaled = before.kind == "number" and not token.spaced
            return is_letter or is_applied or is_scaled or (is_inner and len(token.text) == 2)
        return token.text in ("()", "⌊⌋", "⌈⌉", "√", "∑", "∏", "∇", "‖") and not self.is_remark(token)

    def is_tight(self, ahead: int = 0) -> bool:
        return not self.tokens[self.at + ahead].spaced

    def is_remark(self, token: Token) -> bool:
        if token.text != "()" or not token.spaced:
            return False
        is_word = [
            item.kind == "name" and len(item.text) > 1 and item.word not in BINARY for item in token.items
        ]
        return any(map(all, pairwise(is_word))) or is_prose(self.read(token.items))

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
        if word in ("-", "~", "+", "√", "∇", "#", "±"):
            operand = self.expression(POWER - 1)
            name = {"√": "sqrt", "∇": "gradient", "#": "length"}.get(word)
            if name:
                return Call(name, (operand,))
            return operand if word in "+±" else Unary("neg" if word == "-" else "~", operand)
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
        if token.text in BIG_OPERATORS and (following == "_" or (word in "∑∏" and following)):
            return self.big_operator(BIG_OPERATORS[token.text])
        if word in FUNCTIONS and following and (applied := self.application(token)):
            return applied
        return self.postfix(self.atom(token))

    def application(self, function: Token) -> Expr | None:
        """`log n`, `log_2 n` and `min {a, b}` need no parentheses."""
        start = self.at
        if self.peek() == "_" and function.word == "log":
            self.at += 2
        if self.peek() == "{}":
            return self.postfix(brackets.call(function.text, self.take().items, self.read))
        if self.at < len(self.tokens):
            operand = self.tokens[self.at]
            is_short = operand.kind == "number" or (operand.kind == "name" and len(operand.text) == 1)
            if is_short or (self.at > start and operand.kind != "symbol"):
                return Call(function.word, (self.expression(PRODUCT),))
        self.at = start
        return None

    def big_operator(self, how: Reduction) -> Expr:
        scripts: dict[str, Tokens] = {}
        while self.peek() in ("_", "^") and self.peek() not in scripts:
            script, token = self.take().word, self.take()
            scripts[script] = token.items if token.text in ("{}", "()") else [token]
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
        return Over(how, element, variable, items, test)

    def atom(self, token: Token) -> Expr:
        if token.kind == "number":
            return number(token.text)
        if token.kind == "string":
            return String(token.text.strip("`'" if token.text[0] != '"' else '"'))
        if token.kind == "group":
            return brackets.group(token, self.read)
        if token.word in _BARS:
            self.bars.append(token.word)
            inner = self.expression(0)
            self.take(self.bars.pop())
            if token.word != "|":
                self.at += 2 * (self.peek() == "_")
                return Call("norm", (inner,))
            return Call("abs" if brackets.is_quantity(inner) else "length", (inner,))
        if token.word in CONSTANTS and self.peek() != "()":
            return CONSTANTS[token.word]
        is_operator = token.word in BINARY and self.peek() != "()"
        if token.kind != "name" or is_operator or token.word in ("and", "or", "in", "if"):
            raise _NotMaths
        return Variable("self" if token.word == "this" else token.text)

    def postfix(self, base: Expr) -> Expr:
        while self.at < len(self.tokens):
            token, following = self.tokens[self.at], self.peek(1)
            is_last = self.at + 1 == len(self.tokens)
            if token.text == "[]" and not isinstance(base, Number):
                base = brackets.index(base, self.take().items, self.read)
            elif token.text == "()" and isinstance(base, Variable | Field) and not self.modulus():
                if (
                    self.is_remark(token)
                    and len(token.items) > 1
                    and is_last
                    and (len(base.name) < 3 or base.name.islower())
                ):
                    self.at += 1
                else:
                    base = self.call(base, self.take().items)
            elif token.text == "()" and self.is_remark(token) and not self.modulus():
                self.at += 1
            elif token.text == "()" and isinstance(base, Index) and word_at(self.tokens, self.at - 2) == "_":
                if token.spaced or len(split(token.items, ("+", "-"))) > 1:
                    break
                base = brackets.index(base, self.take().items, self.read)
            elif token.word in (".", "→", "::") and following and self.is_field(token):
                self.at += 1
                base = Field(base, self.take().text)
            elif token.word == "_" and following:
                self.at += 1
                base = self.subscript(base, self.take())
            elif token.word == "^" and (raised := self.superscript(base)):
                base = raised
            elif token.word in ("++", "--") and (is_last or self.tokens[self.at + 1].kind == "symbol"):
                base = Post("+" if self.take().word == "++" else "-", base)
            elif token.word == "!" and not token.spaced and following != "in":
                self.at += 1
                base = Call("factorial", (base,))
            elif token.word == "*" and not token.spaced and isinstance(base, Variable) and self.is_star():
                base = Variable(base.name + self.take().word)
            else:
                break
        return base

    def is_star(self) -> bool:
        return self.peek(1) in ("", "=", "<", ">", "+", "in") or self.peek(1) in _BARS[1:]

    def is_field(self, token: Token) -> bool:
        name = self.tokens[self.at + 1]
        return name.kind == "name" and (token.word == "→" or token.spaced == name.spaced)

    def call(self, callee: Variable | Field, arguments: Tokens) -> Expr:
        if isinstance(callee, Field):
            return Method(callee.owner, callee.name, brackets.items(arguments, self.read))
        return brackets.call(callee.name, arguments, self.read)

    def subscript(self, base: Expr, script: Token) -> Expr:
        parts = script.items if script.kind == "group" else [script]
        if len(parts) == 1 and parts[0].kind == "name":
            name = parts[0].text
            if name in _POSITIONS:
                return Index(base, Variable(name))
            if not is_index(name):
                return Variable(f"{base.name}_{name}") if isinstance(base, Variable) else Field(base, name)
            letters = name if name.isalnum() else [name]
            return element_of(base, (number(one) if one.isdigit() else Variable(one) for one in letters))
        if parts and all(part.kind == "name" and len(part.text) == 1 for part in parts):
            return element_of(base, (Variable(part.text) for part in parts))
        return brackets.index(base, parts, self.read)

    def superscript(self, base: Expr) -> Expr | None:
        """Superscripts that are not powers: a transpose, a star and the number of an iteration."""
        if self.at + 1 >= len(self.tokens):
            return None
        script = self.tokens[self.at + 1]
        parts = script.items if script.text == "{}" else [script]
        raised: Expr | None = None
        mark = parts[0].text if len(parts) == 1 else ""
        if mark in _TRANSPOSES:
            raised = Call("transpose", (base,))
        elif mark in ("*", "+", "-", "'"):
            raised = Variable(base.name + mark) if isinstance(base, Variable) else base
        elif mark == "()" and script.text == "{}" and not isinstance(base, Number):
            raised = base  # code keeps one variable and overwrites it
        elif script.text == "{}" and parts:
            raised = Binary("**", base, self.read(parts))
        self.at += 2 * (raised is not None)
        return raised


def _is_bitwise(tokens: Tokens) -> bool:
    return any(token.word in ("<<", ">>", "&") or token.word[:2] == "0x" for token in flatten(tokens))
