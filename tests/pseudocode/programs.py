"""Random programs, and how each notation writes them."""

from dataclasses import dataclass, replace

from beryllium_lsp.steps.expressions import ONE, Binary, Call, Index, Number, Range, Variable, show

NAMES = ("x", "y", "n", "key", "total", "best")
# A word in a subscript is a position only if it is a variable elsewhere.
USES_EVERY_NAME = ("set", Variable("key"), Binary("+", Variable("total"), Variable("best")), [], [])


def operand(chance, depth):
    pick = chance.random()
    if depth == 0 or pick < 0.3:
        return Variable(chance.choice(NAMES)) if chance.random() < 0.7 else Number(str(chance.randint(2, 99)))
    if pick < 0.45:
        return Index(Variable("A"), operand(chance, depth - 1))
    if pick < 0.55:
        return Call("floor", (operand(chance, depth - 1),))
    return Binary(chance.choice("+-*/%"), operand(chance, depth - 1), operand(chance, depth - 1))


def condition(chance, depth=1):
    if depth and chance.random() < 0.3:
        return Binary(chance.choice(["and", "or"]), condition(chance, 0), condition(chance, 0))
    return Binary(chance.choice(["<", "<=", ">", "==", "!="]), operand(chance, 1), operand(chance, 1))


def block(chance, depth=3):
    """Rows of (kind, first expression, second expression, body, else-body)."""
    rows = []
    for _ in range(chance.randint(1, 3)):
        kind = chance.choice(["set", "set", "if", "while", "for", "repeat"] if depth else ["set"])
        if kind == "set":
            target = chance.choice([Variable(chance.choice(NAMES)), Index(Variable("A"), operand(chance, 1))])
            rows.append((kind, target, operand(chance, 2), [], []))
        else:
            first = Variable(chance.choice("ijk")) if kind == "for" else condition(chance)
            otherwise = block(chance, depth - 1) if kind == "if" and chance.random() < 0.5 else []
            rows.append((kind, first, operand(chance, 1), block(chance, depth - 1), otherwise))
    return rows


def expected(rows, indent=""):
    for kind, first, second, body, otherwise in rows:
        yield indent + {
            "set": f"{show(first)} = {show(second)}",
            "for": f"for {show(first)} in {show(Range('up', ONE, second, ONE))}",
            "repeat": f"repeat not({show(first)})",
        }.get(kind, f"{kind} {show(first)}")
        yield from expected(body, indent + "  ")
        if otherwise:
            yield indent + "else"
            yield from expected(otherwise, indent + "  ")


@dataclass(frozen=True)
class Notation:
    """Each construct is its opening and closing lines, with ① and ② for its expressions."""

    frame: tuple = ("WORK(A, n)", "")
    assign: str = "① = ②"
    when: tuple = ("if ①", "")
    otherwise: str = "else"
    loop: tuple = ("while ①", "")
    count: tuple = ("for ① = 1 to ②", "")
    repeat: tuple = ("repeat", "until ①")
    symbols: tuple = ()
    index: str = "①[②]"
    floor: str = "floor(①)"
    indent: str = "    "
    margin: str = ""  # with № for the line number
    wrapper: tuple = ("", "")
    name: str = ""

    def maths(self, node, is_nested=False):
        if isinstance(node, Variable | Number):
            return node.label
        if isinstance(node, Index | Call):
            return self.fill(self.index if isinstance(node, Index) else self.floor, *node.operands)
        symbol = dict(self.symbols).get(node.operator, "mod" if node.operator == "%" else node.operator)
        text = f"{self.maths(node.left, True)} {symbol} {self.maths(node.right, True)}"
        return f"({text})" if is_nested else text

    def fill(self, template, *nodes):
        return template.translate(
            {ord(mark): self.maths(node) for mark, node in zip("①②", nodes, strict=False)}
        )

    def lines(self, rows):
        for kind, first, second, body, otherwise in rows:
            forms = {"set": (self.assign, ""), "if": self.when, "while": self.loop, "for": self.count}
            opening, closing = forms.get(kind, self.repeat)
            inner = [self.indent + line for line in self.lines(body)]
            inner += [self.otherwise] * bool(otherwise) + [
                self.indent + line for line in self.lines(otherwise)
            ]
            yield from filter(None, [self.fill(opening, first, second), *inner, self.fill(closing, first)])

    def render(self, rows):
        lines = filter(
            None, [self.frame[0], *(self.indent + line for line in self.lines(rows)), self.frame[1]]
        )
        body = [self.margin.replace("№", str(number)) + line for number, line in enumerate(lines, 1)]
        return "\n".join(filter(None, [self.wrapper[0], *body, self.wrapper[1]]))


TEXTBOOK = Notation()
WORDS = Notation(
    ("procedure Work(A, n)", "end procedure"),
    "① ← ②",
    ("if ① then", "end if"),
    loop=("while ① do", "end while"),
    count=("for ① ← 1 to ② do", "end for"),
    symbols=(("==", "="), ("<=", "≤"), ("!=", "≠"), ("*", "·"), ("-", "−"), ("and", "∧"), ("or", "∨")),
    floor="⌊①⌋",
)
TEX = Notation(
    symbols=(
        ("==", "="),
        ("<=", r"\le"),
        ("!=", r"\neq"),
        ("*", r"\cdot"),
        ("%", r"\bmod"),
        ("and", r"\land"),
    ),
    index="①_{②}",
    floor=r"\left\lfloor ① \right\rfloor",
)
NOTATIONS = {
    "textbook": TEXTBOOK,
    "numbered": replace(TEXTBOOK, margin="№  "),
    "tabs in a comment": replace(TEXTBOOK, indent="\t", margin=" * ", wrapper=("/*", " */"), name="a.c"),
    "quoted fence": replace(TEXTBOOK, margin="> ", wrapper=("> ```", "> ```"), name="a.md"),
    "p-code": Notation(
        ("WORK(A, n) {", "}"),
        "$① = ②$",
        ("if $①$ {", "}"),
        "} else {",
        ("while $①$ {", "}"),
        ("for $① = 1$ to $②$ {", "}"),
        ("repeat {", "} until $①$"),
        indent="",
    ),
    "closing words": WORDS,
    "pdf": replace(WORDS, indent="", margin="№: "),
    "rules": replace(WORDS, indent="│ "),
    "algol": replace(
        WORDS,
        when=("if ① then", "fi"),
        loop=("while ① do", "od"),
        count=("for ① := 1 to ② do", "od"),
        indent="",
    ),
    "pascal": Notation(
        ("procedure Work(A, n); begin", "end;"),
        "① := ②;",
        ("if ① then begin", "end;"),
        "end else begin",
        ("while ① do begin", "end;"),
        ("for ① := 1 to ② do begin", "end;"),
        ("repeat", "until ①;"),
        (("==", "="), ("!=", "<>")),
        indent=" ",
    ),
    "upper case": Notation(
        ("PROCEDURE Work(A, n)", "ENDPROCEDURE"),
        "SET ① TO ②",
        ("IF ① THEN", "ENDIF"),
        "ELSE",
        ("WHILE ①", "ENDWHILE"),
        ("FOR ① = 1 TO ②", "ENDFOR"),
        ("REPEAT", "UNTIL ①"),
        (("%", "MOD"), ("and", "AND")),
    ),
    "markdown": Notation(
        ("- **procedure** Work(*A*, *n*)", ""),
        "- ① &larr; ②",
        ("- **if** ① **then**", ""),
        "- **else**",
        ("- **while** ①", ""),
        ("- **for** ① = 1 **to** ②", ""),
        ("- **repeat**", "- **until** ①"),
        (("<", "&lt;"), ("!=", "&ne;"), ("*", "&times;")),
        "*①*<sub>②</sub>",
        indent="  ",
        name="a.md",
    ),
    "algpseudocode": replace(
        TEX,
        frame=(r"\Procedure{Work}{$A, n$}", r"\EndProcedure"),
        assign=r"\State $① \gets ②$",
        when=(r"\If{$①$}", r"\EndIf"),
        otherwise=r"\Else",
        loop=(r"\While{$①$}", r"\EndWhile"),
        count=(r"\For{$① \gets 1, ②$}", r"\EndFor"),
        repeat=(r"\Repeat", r"\Until{$①$}"),
    ),
    "algorithm2e": replace(
        TEX,
        frame=(r"\begin{algorithm}", r"\end{algorithm}"),
        assign=r"$① \leftarrow ②$\;",
        when=(r"\uIf{$①$}{", "}"),
        otherwise=r"}\Else{",
        loop=(r"\While{$①$}{", "}"),
        count=(r"\For{$① = 1$ \KwTo $②$}{", "}"),
        repeat=(r"\Repeat{$①$}{", "}"),
    ),
    "clrscode": replace(
        TEX,
        frame=(r"\begin{codebox}", r"\end{codebox}"),
        assign=r"\li $① \gets ②$",
        when=(r"\li \If $①$ \Then", r"\End"),
        otherwise=r"\li \Else",
        loop=(r"\li \While $①$ \Do", r"\End"),
        count=(r"\li \For $① \gets 1$ \To $②$ \Do", r"\End"),
        repeat=(r"\li \Repeat", r"\li \Until $①$"),
    ),
    "array": replace(
        TEX,
        frame=(r"\textbf{function } \text{Work}(A, n) \\", ""),
        assign=r"① \gets ② \\",
        when=(r"\textbf{if } ① \\", ""),
        otherwise=r"\textbf{else} \\",
        loop=(r"\textbf{while } ① \\", ""),
        count=(r"\textbf{for } ① \gets 1 \textbf{ to } ② \\", ""),
        repeat=(r"\textbf{repeat} \\", r"\textbf{until } ① \\"),
        indent=r"\quad ",
        margin="№ & ",
        wrapper=(r"\begin{array}{ll}", r"\end{array}"),
    ),
    "typst": Notation(
        ("+ *function* Work($A$, $n$)", ""),
        "+ $① <- ②$",
        ("+ *if* $①$ *then*", "+ *end*"),
        "+ *else*",
        ("+ *while* $①$", "+ *end*"),
        ("+ *for* $① = 1$ *to* $②$", "+ *end*"),
        ("+ *repeat*", "+ *until* $①$"),
        (("==", "="), ("*", "dot"), ("!=", "eq.not")),
        "①_(②)",
        indent="  ",
        wrapper=("#pseudocode-list[", "]"),
    ),
}
