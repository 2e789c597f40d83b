import pytest

from beryllium_lsp.pseudocode import read_document
from beryllium_lsp.steps.text import decode
from tests.pseudocode.checking import DIALECTS, check, outlines, read, step_lines, tidy

BRANCHES = """
    while (i < n)
      if (a[i] > m)
        m = a[i]
        k = i
      else
        c = 0
      i = (i + 1)
    return m
"""


@pytest.mark.parametrize("path", DIALECTS, ids=lambda path: path.name)
@pytest.mark.parametrize("is_named", [True, False])
def test_every_dialect_gives_the_same_steps_on_its_own_lines(path, is_named):
    text = decode(path.read_bytes())
    document = read_document(text, path.name if is_named else "")
    assert outlines(document)[0].replace("A.length", "n").replace("length(A)", "n") == tidy("""
        for j in range:up(2, n, 1)
          key = A[j]
          i = (j - 1)
          while ((i > 0) and (A[i] > key))
            A[(i + 1)] = A[i]
            i = (i - 1)
          A[(i + 1)] = key
    """)
    [query] = document.queries
    lines = [text.splitlines()[line - 1].lower() for line in step_lines(query)]
    assert "for" in lines[0] and "while" in lines[3] and "key" in lines[6]
    assert "".join(filter(str.isalpha, query.title)).lower() == "insertionsort"
    assert not document.diagnostics


@pytest.mark.parametrize(
    "text",
    [
        "while i < n do if a[i] > m then m := a[i]; k := i else c := 0 fi; i := i + 1 od; return m",
        "while $i < n$ { if $a[i] > m$ { $m = a[i]$; $k = i$ } else { $c = 0$ } $i = i + 1$ } return $m$",
        "1: while i < n do 2: if a_i > m then 3: m ← a_i 4: k ← i 5: else 6: c ← 0 7: end if\n"
        "8: i ← i + 1 9: end while 10: return m",
        """
         6 while i < n
         7     do if a[i] > m
         8           then m ← a[i]
         9                k ← i
        10           else c ← 0
        11        i ← i + 1
        12 return m
        """,
        """
        1 begin
        2 │ while i < n do
        3 │ │ if a[i] > m then
        4 │ │ │ m ← a[i];
        5 │ │ │ k ← i;  /* its place */
        6 │ │ else
        7 │ │ └ c ← 0;
        8 │ └ i++;
        9 └ return m
        """,
        """
        DECLARE m : INTEGER
        WHILE i < n
          IF a[i] > m
            THEN
              m ← a[i]
              k ← i
            ELSE
              c ← 0
          ENDIF
          i ← i + 1
        ENDWHILE
        RETURN m
        """,
        """
        1. While i is less than n:
           a. If a[i] > m, set m to a[i] and k to i. Otherwise, set c to 0.
           b. Increase i by 1.
        2. Return m.
        """,
        """
        Step 1: Start
        Step 2: Repeat steps 3 and 4 while i < n
        Step 3: If a[i] > m then m = a[i], k = i else c = 0
        Step 4: Set i = i + 1
        [End of loop]
        Step 5: Return m
        """,
        """
        while i <
              n
            if a[i] > m  { a new maximum }
                m ← a[i]
                k ← i
            else c ← 0
            i ← i
                + 1
        return m
        """,
    ],
)
def test_ways_to_write_blocks(text):
    check(text, BRANCHES)


def test_loops_with_their_test_at_the_end_or_in_c_style():
    check(
        """
        do { x ← x / 2 } while (x > 1)
        repeat
            x ← x + 1
        until x = 9
        for (i ← 0; i < n; i++) s ← s + i
        """,
        """
        repeat (x > 1)
          x = (x / 2)
        repeat not((x == 9))
          x = (x + 1)
        i = 0
        while (i < n)
          s = (s + i)
        then
          i = (i + 1)
        """,
    )


def test_numbered_steps_with_jumps():
    check(
        """
        Algorithm H (Halving). Given n, count its digits.
        H1. [Initialise.] Set k ← 0.
        H2. [Done?] If n = 0, the algorithm terminates.
        H3. [Halve.] Set n ← n div 2, k ← k + 1, and go back to step H2.
        """,
        "k = 0\nlabel h2\nif (n == 0)\n  return\nn = (n // 2)\nk = (k + 1)\ngoto h2",
    )
    check(
        "1. Set x to 1.\n2. Double x.\n3. Repeat step 2 until x > n.",
        "x = 1\nrepeat not((x > n))\n  x = (x * 2)",
    )


def test_lost_indentation_is_guessed_and_said_to_be():
    text = """
        WALK(G, s)
        for each v ∈ G.V
        v.d = ∞
        s.d = 0
        while Q ≠ ∅
        u = DEQUEUE(Q)
        for each v ∈ G.Adj[u]
        if v.d = ∞
        v.d = u.d + 1
        ENQUEUE(Q, v)
        return s
    """
    check(
        text,
        """
        for v in G.V
          v.d = inf
        s.d = 0
        while (Q != empty)
          u = DEQUEUE(Q)
          for v in G.Adj[u]
            if (v.d == inf)
              v.d = (u.d + 1)
              do ENQUEUE(Q, v)
        return s
        """,
    )
    assert [(note.severity, "guess" in note.message) for note in read(text).diagnostics] == [("note", True)]


def test_procedures_joined_by_calls_are_one_query_led_by_the_caller():
    document = read("HELP(x)\n    return x\n\nOTHER(y)\n    return y\n\nMAIN(a, b)\n    return Help(a)")
    assert [[p.name for p in query.procedures] for query in document.queries] == [["MAIN", "HELP"], ["OTHER"]]
    assert document.queries[0].procedures[0].parameters == ["a", "b"]


def test_procedures_under_one_heading_are_one_query_with_its_notes():
    [query] = read("""
        Algorithm 2: Disjoint sets
        Input: a count n
        procedure Make(x: integer)
            up[x] ← x  ▷ its own root
        procedure Find(x)
            return up[x]
    """).queries
    assert (query.title, query.notes) == ("Disjoint sets", "Input: a count n\nits own root")
    assert [(p.name, p.parameters) for p in query.procedures] == [("Make", ["x"]), ("Find", ["x"])]


def test_a_header_whose_body_is_not_indented():
    check(
        "FIRST(a)\n$b = a$\nreturn $b$\nSECOND(c)\nPUT(c)\nreturn $c$",
        "b = a\nreturn b",
        "do PUT(c)\nreturn c",
    )


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_typography_and_encodings_change_nothing(encoding):
    fancy = "if\u00a0größe – 1 > 0\r\n\treturn “done”\r\n"
    assert outlines(read_document(decode(fancy.encode(encoding)))) == [
        'if ((größe - 1) > 0)\n  return "done"'
    ]


def test_what_a_pdf_viewer_does_to_characters():
    check(
        "while 𝑥 6= ﬁrst and y ̸= 0 do\n    𝑥 ← 𝑥 ∗ 2 . double it",
        "while ((x != first) and (y != 0))\n  x = (x * 2)",
    )


def test_colours_from_a_terminal_are_ignored():
    check("\x1b[1mwhile\x1b[0m x > 0\0\n    x = f(x)", "while (x > 0)\n  x = f(x)")


@pytest.mark.parametrize(
    "written",
    [
        "Do While i < n\n    i = i + 1\n    s = s + i\nLoop\nreturn s",
        "Step 1 While i < n do Steps 2–3.\nStep 2 Set i = i + 1; (Next one.)\nStep 3 Set s = s + i.\n"
        "Step 4 Return s.",
        "while i < n\n    invariant s >= 0\n    i = i + 1\n    assert i > 0\n    s = s + i\nreturn s",
    ],
)
def test_ways_to_mark_the_body_of_a_loop(written):
    check(written, "while (i < n)\n  i = (i + 1)\n  s = (s + i)\nreturn s")


@pytest.mark.parametrize(
    ("written", "steps"),
    [
        ("loop I from 0 to N\n    go()\nend loop", "for I in range:up(0, N, 1)\n  do go()"),
        ("if x = goal → return x", "if (x == goal)\n  return x"),
        ("f(x) < b: set b to x. Return b.", "if (f(x) < b)\n  b = x\n  return b"),
        ("if x > 0 ⇒ x ← 0", "if (x > 0)\n  x = 0"),
        ("increment i until A[i] ≥ p", "repeat not((A[i] >= p))\n  i = (i + 1)"),
        ("foreach edge e = (u, v) ∈ E do go()", "for tuple(u, v) in E\n  do go()"),
    ],
)
def test_short_clauses(written, steps):
    check(written, steps)


def test_symbols_that_a_pdf_viewer_copies_as_others():
    check(
        "if v /∈ S and u 6∈ S\n    m ← b(l + r)/2c + dn/2e",
        "if (not((v in S)) and not((u in S)))\n  m = (floor(((l + r) / 2)) + ceil((n / 2)))",
    )
