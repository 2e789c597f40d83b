import pytest

from beryllium_lsp.pseudocode import read_selection
from tests.pseudocode.checking import check, outlines, read, step_lines, tidy, unmark

MAXIMUM = """
    for i in range:up(1, n, 1)
      if (a[i] > m)
        m = a[i]
    return m
"""
SAMPLES = {
    "list.md": """
        This note explains how the largest of a row of numbers is found in one pass.

        > 1. **for** *i* &larr; 1 **to** *n* **do**
        >     1. **if** *a*<sub>*i*</sub> &gt; `m` **then**
        >         - _m_ &larr; $a_{i}$
        > 2. __return__ *m*

        ```sh
        make install
        ```
    """,
    "spaces.md": """
        __for__ _i_ = 1 __to__ _n_ __do__<br>
        &emsp;__if__ _a_\\[_i_\\] > _m_ __then__<br>
        &emsp;&emsp;_m_ &larr; _a_\\[_i_\\]<br>
        __return__ _m_
    """,
    "page.wiki": """
        '''for''' ''i'' := 1 '''to''' ''n'' '''do'''
            '''if''' ''a''[''i''] > ''m'' '''then'''
                ''m'' := ''a''[''i'']
        '''return''' ''m''
    """,
    "coloured.md": """
        ```python
        for i = 1 to n
            if a[i] > m
                m = a[i]
        return m
        ```
    """,
    "array.md": r"""
        $$
        \begin{array}{ll}
        8 & \textbf{Input. } \text{A row } a \\
        9 & \textbf{for }i\gets1\textbf{ to }n\\
        10 & \qquad\textbf{if }a_i>m\\
        11 & \qquad\qquad m \gets a_i\\
        12 & \textbf{return } m
        \end{array}
        $$
    """,
    "tabbing.tex": r"""
        \begin{tabbing}
        xx\=xx\=\kill
        {\bf for} $i := 1$ {\bf to} $n$ {\bf do}\\
        \> {\bf if} $a_i > m$ {\bf then}\\
        \>\> $m := a_i$\\
        {\bf return} $m$
        \end{tabbing}
    """,
    "macros.tex": r"""
        \newcommand{\at}[1]{a_{#1}} \def\best{\mathit{m}}
        \SetKwProg{Fn}{Function}{:}{}\SetKwFunction{FMax}{Max}
        \begin{algorithm}\Fn{\FMax{$a$}}{
          \For(\tcp*[h]{all}){$i \gets 1$ \KwTo $\n$}{ % \If{never}{}
            \lIf{$\at{i} > \best$}{
              $\best \gets \at{i}$}}
          \KwRet{$\best$}\;
        }\end{algorithm}
    """,
    "lovelace.typ": """
        #figure(pseudocode-list(booktabs: true, title: smallcaps[Max])[
          + *for* $i <- 1$ *to* $n$ *do* #comment[all]
            + *if* $a_i gt "m"$ *then*
              + $m arrow.l a_(i)$
            + *end*
          + *return* $m$
        ])
    """,
    "algo.typ": r"""
        #algo(title: "Max", parameters: ("a",))[
          for $i <- 1$ to $n$:#i\
            if $a[i] > m$:#i\
              $m <- a[i]$#d#d\
          return $m$
        ]
    """,
    "algorithmic.typ": """
        #algorithm({
          import algorithmic: *
          For($i = 1 "to" n$, {
            If(cond: $a_i > m$, {
              Assign[$m$][$a_i$] }) })
          Return[$m$]
        })
    """,
    "docstring.py": '''
        def largest(a):
            """Find the largest value, in the way that the lecture notes describe it.

            Pseudo code::

                for i = 1 to n
                    if a[i] > m
                        m = a[i]
                return m

            Args:
                a: the values
            """
            return max(a)
    ''',
    "Doc.java": """
        /**
         * Finds the largest of all the values in the given array.
         * <pre>
         * for i = 1 to n
         *     if a[i] &gt; m
         *         m = a[i]
         * return m
         * </pre>
         */
        int largest() { return 1; }
    """,
    "lib.rs": """
        /// for i = 1 to n
        ///     if a[i] > m
        ///         m = a[i]
        /// return m
        fn largest() -> i32 { 1 }
    """,
    "notes.txt": """
        Here is the procedure that we discussed in the lecture, written out in full.

        for i = 1 to n
            if a[i] > m
                m = a[i]
        return m

        The running time of this procedure is linear in the size of the input array.
    """,
}


@pytest.mark.parametrize("name", SAMPLES)
def test_containers_give_the_same_steps_on_their_own_lines(name):
    check(SAMPLES[name], MAXIMUM, name=name)
    lines = tidy(SAMPLES[name]).lower().split("\n")
    loop, test, _, end = (lines[line - 1] for line in step_lines(read(SAMPLES[name], name).queries[0]))
    assert "for" in loop and "if" in test and "ret" in end


@pytest.mark.parametrize(
    "name", [name for name in SAMPLES if name not in ("docstring.py", "Doc.java", "lib.rs")]
)
def test_markup_is_recognised_without_a_file_name(name):
    assert outlines(read(SAMPLES[name])) == [tidy(MAXIMUM)]


def test_a_paper_with_several_algorithms():
    text = r"""
        \begin{document}
        \begin{itemize}\item first \item second\end{itemize}
        \begin{algorithm}
        \begin{algorithmic}[1]
        \If{$b = 0$} \Return $\unknown{a}{b}$ \Comment{done}
        \ElsIf{$b \not\in S$} \State \Call{Euclid}{$b, a \bmod b$}
        \Else \Repeat \State $c \gets \begin{cases} 0 & \text{if } a < b \\ 1 & \text{otherwise} \end{cases}$
        \Until{$\|x\| \le \epsilon$} \EndIf
        \end{algorithmic}\caption{Euclid$(a, b)$}
        \end{algorithm}
        \begin{codebox}\Procname{$\proc{Walk}(x)$}
        \li \If $x \isequal \const{nil}$ \li \Then \Return 0
        \li \Else $\proc{Walk}(\attrib{x}{left})$ \End
        \end{codebox}
        \end{document}
    """
    first = """
        if (b == 0)
          return unknown(a, b)
        else
          if not((b in S))
            do Euclid(b, (a % b))
          else
            repeat not((norm(x) <= ε))
              c = cond((a < b), 0, 1)
    """
    check(text, first, "if (x == nil)\n  return 0\nelse\n  do Walk(x.left)", name="paper.tex")
    assert [(query.title, query.notes) for query in read(text).queries] == [("Euclid", "done"), ("Walk", "")]


def test_a_heading_is_the_title_of_last_resort():
    text = "# Halving\n## Pseudo code\n```\nwhile n > 1\n    n = n / 2\n```"
    assert read(text, "a.md").queries[0].title == "Halving"


@pytest.mark.parametrize(
    ("name", "text", "steps"),
    [
        ("", "def f(x):\n    return x ^ 2", "return (x ^ 2)"),
        ("", "f(x):\n    return x ^ 2", "return (x ** 2)"),
        ("", "if (x = 0) {\n  y = 1;\n}", "if (x == 0)\n  y = 1"),
        ("", "while (x > 0) {\n  x <- y;\n}", "while (x > 0)\n  x = y"),
        ("a.md", "```go\nfor x > 0 {\n\tx--\n}\n```", "while (x > 0)\n  x = (x - 1)"),
        ("a.rs", "// Halve it.\nfn f(x: u32) -> u32 { x / 2 }", "return (x / 2)"),
    ],
)
def test_real_code_is_read_as_code_and_pseudo_code_is_not(name, text, steps):
    check(text, steps, name=name)


@pytest.mark.parametrize(
    ("name", "marked", "steps", "lines"),
    [
        (
            "a.pcode",
            "F(a)\n  if a\n«    x = 1\n  else\n    y = 2\n  z = 3\n»  w = 4",
            "x = 1\ny = 2\nz = 3",
            [3, 5, 6],
        ),
        ("a.pcode", "F(a)\n  x = 1\n\nG(b)\n  y«» = 2\n  z = 3", "y = 2\nz = 3", [5, 6]),
        (
            "a.md",
            "Text\n\n```\nx = 1\n«while x < n\n  x = 2 * x»\n  y = 1\n```",
            "while (x < n)\n  x = (2 * x)",
            [5, 6],
        ),
        ("a.md", "We then «swap a and b», as before.", "do swap(a, b)", [1]),
        (
            "a.tex",
            "\\def\\k{key}\n\\begin{algorithm}\n\\For{$i$}{\n"
            "«\\While{$\\k > 0$}{\n$x \\gets 1$\\;»\n}}\n\\end{algorithm}",
            "while (key > 0)\n  x = 1",
            [4, 5],
        ),
        ("a.c", "/* Steps:\n«   x = 1\n   y = 2»\n*/\nint z;", "x = 1\ny = 2", [2, 3]),
        ("a.py", "def f(x):\n    y = 0\n«    while x:\n        x ^= 1»\n", "while x\n  x = (x ^ 1)", [3, 4]),
        ("a.py", "def f(x):\n    return g(x)\ndef g(x):\n    return «»1\n", "return 1", [4]),
    ],
)
def test_selections(name, marked, steps, lines):
    document = read_selection(*unmark(marked), name)
    assert outlines(document) == [steps]
    assert step_lines(document.queries[0]) == lines
    assert not document.diagnostics


def test_a_cursor_outside_any_listing_says_so():
    text = "«»Some words about it all.\n\n\n```\nwhile x\n  x = f(x)\n```"
    assert "cursor" in read_selection(*unmark(text), "a.md").error


@pytest.mark.parametrize(
    ("text", "steps"),
    [
        ("Each sweep gives the level\n\\[ h = \\frac{v}{f}. \\]", "h = (v / f)"),
        ("Each sweep gives the level\n\\[\nh = v + f\n\\]", "h = (v + f)"),
        ("\\State $a_1' \\gets f(b^{\\prime\\prime}, c_{2}')$", "a'_1 = f(b'', c'[2])"),
        ("Input: n\nOutput: (b, y), where\n  b = 0 and\n  y = n.\n1. y = n\n2. return y", "y = n\nreturn y"),
        ("for h ∈ H = {1, ..., n}\n  x = f(h)", "for h in range:up(1, n, 1)\n  x = f(h)"),
        ("<emu-alg>\n1. Let _c_ be the list-concatenation of _a_ and _b_.\n</emu-alg>", "c = concat(a, b)"),
        (
            "<div algorithm>\n1. Let |x| be 1.\n  <p class=note>It is small.\n1. Return |x|.\n</div>",
            "x = 1\nreturn x",
        ),
    ],
)
def test_pastes_without_a_name(text, steps):
    assert outlines(read(text)) == [steps]


@pytest.mark.parametrize("blank", ["\u00a0", "\n  "])
def test_a_jump_to_a_label_may_have_any_blanks(blank):
    def steps(jump):
        return outlines(read(f"\\State $x \\gets f(x)$ \\label{{top}}\n\\State {jump}", "a.tex"))

    assert steps(blank.join(["go", "to", "line", "\\ref{top}"])) == steps("go to line \\ref{top}")
    assert "line1" in steps("go to line \\ref{top}")[0]
