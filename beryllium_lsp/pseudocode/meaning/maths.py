"""The expression parser: precedence climbing over tokens whose brackets are already grouped."""

from __future__ import annotations

from itertools import pairwise, takewhile

from beryllium_lsp.pseudocode.meaning import brackets
from beryllium_lsp.pseudocode.meaning.brackets import Read
from beryllium_lsp.pseudocode.meaning.operators import (
    BIG_OPERATORS,
    BINARY,
    COMPARISON,
    COMPARISONS,
    CONCATENATION,
    CONDITIONS,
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
    table_of,
)
from beryllium_lsp.pseudocode.meaning.rounds import in_round
from beryllium_lsp.pseudocode.meaning.series import series
from beryllium_lsp.pseudocode.meaning.words import ITEMS, LINKS, is_greek, is_letter, is_plain_word
from beryllium_lsp.pseudocode.syntax.name_endings import is_index
from beryllium_lsp.pseudocode.syntax.tokens import Token, Tokens, find, flatten, word_at
from beryllium_lsp.pseudocode.vocabulary import vocabulary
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
    Tuple,
    Unary,
    Variable,
    walk,
)

_POSITIONS = ("lo", "hi", "low", "high", "mid", "pos", "idx")
_BARS = ("|", "‖", "||")
_TRANSPOSES = ("T", "⊤", "H", "†")
_LABELS = vocabulary("new old best prev next init opt")  # as superscripts
_COEFFICIENTS = vocabulary("α β γ ε η θ κ λ ν ρ τ ω")  # seldom functions
_FUNCTION_LETTERS = vocabulary("f g h F L p P q Q V")
_FACTORS = ("()", "⌊⌋", "⌈⌉", "⟨⟩", "√", "∑", "∏", "∇", "∂", "‖")
_ARITHMETIC = ("+", "-", "*", "/")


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
        return (series(name, left, last) if operator not in COMPARISONS else None) or combine(
            operator, left, last
        )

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
        if (
            token.word == "||"
            and self.peek(1)
            and find(self.tokens, ("||",), self.at + 1) == len(self.tokens) - 1
        ):
            return "*", 0  # a norm
        if (
            token.word == "^"
            and token.spaced
            and self.tokens[self.at - 1].text != "2"
            and _is_bitwise(self.tokens)
        ):
            return "xor", 1
        before = self.tokens[self.at - 1]
        if token.text == "x" and not token.declared and before.declared and not is_letter(before.text):
            return ("*", 1) if self.peek(1) and not self.is_tight(1) else ("", 0)  # `width x height`
        if token.word not in BINARY and self.is_implied_product(token):
            return "*", 0
        return token.word, 1

    def is_implied_product(self, token: Token) -> bool:
        """`2n`, `a_ij x_j` and `(a + b)(a - b)` multiply; two words in a row do not."""
        before = self.tokens[self.at - 1]
        in_script = word_at(self.tokens, self.at - 2) in ("_", "^")
        is_word = before.kind == "name" and not is_letter(before.text) and not in_script
        if is_word and (not before.declared or before.word in ITEMS):
            return False
        if before.kind == "string" or self.modulus() or bool(token.mark) != bool(before.mark):
            return False
        if token.kind != "name":
            is_indicator = token.text == "[]" and find(token.items, COMPARISONS) > 0
            return is_indicator or (token.text in _FACTORS and not self.is_remark(token))
        following = self.peek(1) if self.peek(1) and self.is_tight(1) else ""
        if is_word:
            return is_greek(token.text) or following in ("_", "^")
        if is_letter(token.text) or token.word in FUNCTIONS or following in ("()", "[]", "_", "^"):
            return True
        is_inner = in_script and (before.items or [before])[0].text in _TRANSPOSES  # p^T Ap
        if (before.kind == "number" and not token.spaced) or (is_inner and len(token.text) == 2):
            return True
        return self.is_long_factor(token, in_script or is_greek(before.text) or before.text == "()")

    def is_long_factor(self, token: Token, follows_symbol: bool) -> bool:
        """The `rate` of `x + α rate`: a word that ends a term of a formula."""
        ends_term = self.peek(1) in ("", *_ARITHMETIC) and token.word not in LINKS
        is_english = token.text.istitle() or token.word.endswith(("ed", "ing", "ly", "wise"))
        is_formula = find(self.tokens, (*_ARITHMETIC, "^")) >= 0
        return ends_term and follows_symbol and (token.declared or (is_formula and not is_english))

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
        if token.text in BIG_OPERATORS and (following == "_" or (word in "∑∏" and following)):
            return self.big_operator(BIG_OPERATORS[token.text])
        if token.text == "E" and (expected := self.expectation()):
            return expected
        if word in FUNCTIONS and following and not token.declared and (applied := self.application(token)):
            return applied
        return self.postfix(self.atom(token))

    def application(self, function: Token) -> Expr | None:
        """`log n`, `log_2 n` and `min {a, b}` need no parentheses."""
        start = self.at
        if self.peek() == "_" and function.word == "log":
            self.at += 2
        if self.peek() == "{}" or (self.peek() == "[]" and function.word in ("exp", "log", "sgn", "sign")):
            return self.postfix(brackets.call(function.text, self.take().items, self.read))
        if self.at < len(self.tokens):
            operand = self.tokens[self.at]
            is_symbol = is_letter(operand.text) or operand.word in FUNCTIONS or self.peek(1) in ("_", "^")
            is_short = operand.kind == "number" or (operand.kind == "name" and is_symbol)
            opens_bars = operand.word in _BARS and not self.bars and bool(self.peek(1)) and self.is_tight(1)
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
        if token.kind == "number":
            return number(token.text)
        if token.kind == "string":
            return String(token.text.strip("`'" if token.text[0] != '"' else '"'))
        if token.kind == "group":
            match brackets.group(token, self.read):
                case Tuple([left, right]) if token.text == "⟨⟩" and len(self.tokens) > 1:
                    return Call("dot", (left, right))
                case List([test]) if (
                    self.at > 1 and test.tag in CONDITIONS and self.tokens[self.at - 2].kind != "symbol"
                ):
                    return test  # an indicator, which is 1 or 0
                case inside:
                    return inside
        if token.word in _BARS:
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
            raise _NotMaths
        return SELF if token.word == "this" else Variable(token.text)

    def postfix(self, base: Expr) -> Expr:
        while self.at < len(self.tokens):
            token, following = self.tokens[self.at], self.peek(1)
            is_last = self.at + 1 == len(self.tokens)
            if self.starts_factor(base, token):
                break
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
                base = self.applied(base, self.take().items)
            elif token.text == "()" and not token.spaced and _is_raised_function(base, token.items):
                base = Call(base.operands[0].label, brackets.items(self.take().items, self.read))
            elif token.text == "{}" and is_last and isinstance(base, Variable) and _is_type(base.name):
                base = New(base.name, brackets.items(self.take().items, self.read))
            elif token.word in (".", "→", "::", "'s") and following and self.is_field(token):
                self.at += 1
                base = Field(base, self.take().text)
            elif token.word == "_" and following:
                self.at += 1
                script = self.take()
                base = base if isinstance(base, Number) else self.subscript(base, script)  # `1_F` is 1
            elif token.word == "<" and [self.peek(n) for n in (2, 3)] == [">", "()"] and self.is_tight(3):
                if token.spaced or not self.is_tight(2):
                    break
                self.at += 3  # `Make<T>(x)`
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

    def starts_factor(self, base: Expr, token: Token) -> bool:
        """`α(x + y)` and `s_i (a - b)` multiply, where `f(x + y)` and `p_i(x)` do not."""
        if token.text == "[]":
            return token.spaced and find(token.items, COMPARISONS) > 0
        if token.text != "()" or find(token.items, (",", "|", ";")) >= 0:
            return False
        is_compound = find(token.items, (*_ARITHMETIC, "^"), 1) > 0
        match base:
            case Variable(name):
                is_scalar = is_letter(name) and token.spaced and name not in _FUNCTION_LETTERS | {"T"}
                is_vector = is_letter(name) and any(item.text == name for item in token.items)  # `u(uᵀA)`
                is_fraction = [item.text for item in token.items] == ["()"]
                return (is_compound or is_fraction) and (name in _COEFFICIENTS or is_scalar or is_vector)
            case Index(Variable(name)) if word_at(self.tokens, self.at - 2) == "_":
                return name not in _FUNCTION_LETTERS - {"p", "q"} and (is_compound or token.spaced)
        return False

    def applied(self, function: Index, arguments: Tokens) -> Expr:
        """`Q_θ(s, a)` is a function with parameters θ, `f_t(x)` one of a family, and `δ_t(j)` an element."""
        family, positions = table_of(function)
        is_tuned = any(is_greek(node.label[:1]) for node in walk(positions[0]))
        is_function = is_tuned or family.label in _FUNCTION_LETTERS or find(arguments, ("|",)) > 0
        if not isinstance(family, Variable) or not is_function:
            return brackets.index(function, arguments, self.read)
        given = brackets.given(family.name, arguments, self.read)
        return Call(family.name, given if is_tuned else (*positions, *given))

    def is_star(self) -> bool:
        return self.peek(1) in ("", "=", "<", ">", "+", "in") or self.peek(1) in _BARS[1:]

    def is_field(self, token: Token) -> bool:
        if token.word == "→" and self.tokens[self.at - 1].kind == "string":
            return False
        name = self.tokens[self.at + 1]
        return name.kind == "name" and (token.word in ("→", "'s") or token.spaced == name.spaced)

    def call(self, callee: Variable | Field, arguments: Tokens) -> Expr:
        if isinstance(callee, Field):
            return Method(callee.owner, callee.name, brackets.items(arguments, self.read))
        return brackets.call(callee.name, arguments, self.read)

    def subscript(self, base: Expr, script: Token) -> Expr:
        parts = script.items if script.kind == "group" else [script]
        if isinstance(base, Variable) and [part.word for part in parts] in (["*"], ["+"], ["-"], ["∞"]):
            return Variable(base.name + parts[0].word)
        is_labelled = word_at(parts, 1) == "," and is_plain_word(parts[0]) and not parts[0].declared
        if isinstance(base, Variable) and is_labelled:  # `w_{old,i}`
            return brackets.index(Variable(f"{base.name}_{parts[0].text}"), parts[2:], self.read)
        if len(parts) == 1 and parts[0].kind == "name":
            name = parts[0].text
            if name in _POSITIONS or is_letter(name):
                return Index(base, Variable(name))
            if not is_index(name):
                return Variable(f"{base.name}_{name}") if isinstance(base, Variable) else Field(base, name)
            letters = name if name.isalnum() else [name]
            return element_of(base, (number(one) if one.isdigit() else Variable(one) for one in letters))
        is_row = (
            all(part.kind == "name" and len(part.text) == 1 for part in parts[parts[0].text == "1" :])
            if parts
            else False
        )
        if is_row:  # `a_{i j}` and `a_{1j}`
            return element_of(base, (self.atom(part) for part in parts))
        return brackets.index(base, parts, self.read)

    def superscript(self, base: Expr) -> Expr | None:
        """Superscripts that are not powers: a transpose, a star and the number of an iteration."""
        if self.at + 1 >= len(self.tokens):
            return None
        script = self.tokens[self.at + 1]
        raised = self.raised(base, script.items) if script.text == "{}" else self.marked(base, script)
        is_stacked = script.kind == "name" and self.peek(2) == "_" and self.is_tight() and self.is_tight(2)
        if raised is None and is_stacked and isinstance(base, Variable) and base.name != "e":
            raised = Binary("**", base, Variable(script.text))  # both scripts of `x^k_i` are x's
        self.at += 2 * (raised is not None)
        return raised

    def raised(self, base: Expr, script: Tokens) -> Expr | None:
        if [token.text for token in script] == ["-", "T"]:
            return Call("transpose", (Binary("**", base, Unary("neg", ONE)),))
        if find(script, ("+", "-")) >= 0 and len(script) > 1:
            return Binary("**", base, self.read(script))
        marked: Expr | None = base
        for token in (token for token in script if token.word != "^"):  # `x^{(k)⊤}`
            if marked and token.text in ("()", "[]") and not isinstance(base, Number):
                if find(token.items, (",",)) > 0:
                    marked = brackets.index(marked, token.items, self.read)
                else:
                    marked = in_round(marked, self.read(token.items))
            elif marked:
                marked = (
                    self.raised(marked, token.items) if token.text == "{}" else self.marked(marked, token)
                )
        return (marked or Binary("**", base, self.read(script))) if script else None

    def marked(self, base: Expr, mark: Token) -> Expr | None:
        if mark.text in _TRANSPOSES and not isinstance(base, Number):
            return Call("transpose", (base,))
        if mark.word in _LABELS and isinstance(base, Variable) and not mark.declared:
            return Variable(f"{base.name}_{mark.text}")
        is_sign = (
            mark.text in ("+", "-") and self.tokens[self.at + 1] is mark and self.peek(2) and self.is_tight(2)
        )
        if mark.text in ("*", "+", "-", "'") and not is_sign:
            return Variable(base.name + mark.text) if isinstance(base, Variable) else base
        return None


def _is_type(name: str) -> bool:
    return name[0].isupper() and not is_letter(name)


def _is_raised_function(base: Expr, arguments: Tokens) -> bool:
    """`Q^π(s, a)`."""
    match base:
        case Binary("**", Variable(), script):
            return find(arguments, (",",)) > 0 or is_greek(table_of(script)[0].label or "0")
    return False


def _narrowed(extreme: Over) -> Expr:
    """The last term of `max_a Q(s, a) - b` does not depend on a, and code has it outside."""
    match extreme:
        case Over("min" | "max" as how, Binary("+" | "-" as sign, inner, term), variable, items, test):
            if isinstance(variable, Variable) and variable in walk(inner) and variable not in walk(term):
                return Binary(sign, _narrowed(Over(how, inner, variable, items, test)), term)
    return extreme


def _is_bitwise(tokens: Tokens) -> bool:
    return any(token.word in ("<<", ">>", "&") or token.word[:2] == "0x" for token in flatten(tokens))
