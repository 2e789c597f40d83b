"""Whole documents: which listings they hold, what they say of each, and the files that they include."""

import json
import sys
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from beryllium_lsp.pseudocode import read_document
from beryllium_lsp.pseudocode.syntax.parsing import parse
from beryllium_lsp.pseudocode.unread import unread_lines
from beryllium_lsp.steps.procedures import walk_steps
from beryllium_lsp.workspace.documents import open_document
from beryllium_lsp.workspace.models import load_model
from tests.pseudocode.checking import outlines, tidy
from tests.pseudocode.snapshot import ROOT

SAMPLES = sorted(path for path in (ROOT / "containers").iterdir() if path.suffix != ".snap")
LISTING = r"""\begin{algorithm}\caption{Countdown}\begin{algorithmic}
\While{$n > 0$} \Lower{n} \EndWhile
\end{algorithmic}\end{algorithm}"""
LOWER = r"\newcommand{\Lower}[1]{\State $#1 \gets #1 - 1$}"
COUNTDOWN = "while (n > 0)\n  n = (n - 1)"
RFC = tidy("""
    Network Working Group                                          A. Baker
    Request for Comments: 99999                                  March 2001

                            The Bread Queue Protocol

    1.  Queues

       A queue is described by its length and by the loaves that are left,
       as in RFC 99998, and every shop keeps exactly one of them.

          queue   = 1*customer "."
          name    = 1*ALPHA *("-" ALPHA)

    1.1.  Serving

       Customers are served in the order in which they came to the shop.

          serve(queue):
             for each customer in queue
                give(customer, slice(loaf))

    1.2.  Slicing

          slice(loaf):
             loaf = loaf - 1
             return loaf

       The weight that is left is found from the number of loaves that the
       shop has not yet sold:

          weight = loaves * 800
""")


def paper(body, preamble=""):
    return f"\\documentclass{{article}}\n{preamble}\n\\begin{{document}}\n{body}\n\\end{{document}}\n"


@pytest.fixture
def opened(tmp_path):
    def opened(name, files, **options):
        (tmp_path / "book" / ".git").mkdir(parents=True, exist_ok=True)
        for path, text in files.items():
            (tmp_path / "book" / path).parent.mkdir(exist_ok=True)
            (tmp_path / "book" / path).write_text(text)
        return open_document(tmp_path / "book" / name, load_model(None), **options)

    return opened


def test_each_listing_of_an_rfc_is_a_query_with_its_context_and_its_helpers():
    serve, slice_ = read_document(RFC, "bread.txt", guess=False).queries
    assert (serve.title, serve.label, serve.heading) == ("serve", "1.1", "Serving")
    assert serve.topics == ["Queues", "The Bread Queue Protocol", "RFC 99999", "bread"]
    assert [procedure.name for procedure in serve.procedures] == ["serve", "slice"]
    assert serve.end_line < slice_.line
    assert serve.text.startswith("Customers are served") and "loaf - 1" not in serve.text


@pytest.mark.parametrize(
    ("words", "title"),
    [
        ("give(", "serve"),
        ("Customers are", "serve"),
        ("loaf - 1", "slice"),
        ("not yet sold", "Slicing"),
        ("A queue is", None),
    ],
)
def test_a_line_names_a_listing_or_a_formula_of_its_section(words, title):
    line = next(at for at, text in enumerate(RFC.split("\n"), 1) if words in text)
    query = read_document(RFC).query_at(line)
    assert (query and query.title) == title


def test_a_line_in_a_helper_makes_it_lead():
    text = "sort(a)\n  for x in a\n    place(x)\n\nplace(x)\n  b[x] = x\n  n = n + 1"
    assert [read_document(text).query_at(line).title for line in (2, 6)] == ["sort", "place"]


def test_a_paste_keeps_all_its_words_and_takes_its_title_from_the_sentence_before():
    text = (
        "The pseudocode to count down is as follows:\n\nwhile n > 0\n  n = n - 1\n\nIt always ends in time."
    )
    (query,) = read_document(text).queries
    assert (query.title, query.text) == ("count down", text)


@pytest.mark.parametrize(
    "text",
    [
        "Follow these steps:\n\n1. Run the installer.\n2. If you like, set a password.\n3. Start it.",
        "```python\nfor name in names:\n    if name:\n        print(name)\n```",
        "```\nstruct {\n  select (kind) {\n    case a: Left;\n    case b: Right;\n  };\n} Pair;\n```",
        "We have\n$$a = b + c$$\nand so\n$$b = a - c$$\nIf $c = 0$ then\n$$b = a + 0$$",
        "```\nkey = 00 01 02 03\nnonce = 0a 0b 0c 0d\ntag = ff ee dd cc\nsalt = 10 20 30 40\n```",
    ],
    ids=["instructions", "program", "record", "derivation", "values"],
)
def test_what_is_no_algorithm_is_not_found(text):
    assert not read_document(text, "README.md", guess=False).queries


def test_a_main_file_gives_the_listings_of_its_parts_on_their_own_lines(opened):
    main = paper("\\section{Launch}\\input{parts/method}", "\\usepackage{amsmath,mine}")
    document = opened(
        "main.tex", {"main.tex": main, "mine.sty": LOWER, "parts/method.tex": f"Words.\n{LISTING}"}
    )
    assert outlines(document) == [COUNTDOWN]
    (query,) = document.queries
    origin = document.origin_of(query)
    assert (Path(origin.name).name, query.line, query.heading) == ("method.tex", 2, "Launch")
    assert "Countdown" in origin.lines[query.line - 1]


def test_a_part_opened_alone_has_the_macros_and_title_of_its_book(opened):
    main = paper("\\include{parts/method}", f"{LOWER}\\title{{Rockets}}")
    document = opened("parts/method.tex", {"main.tex": main, "parts/method.tex": LISTING})
    assert outlines(document) == [COUNTDOWN]
    assert "Rockets" in document.queries[0].topics


def test_files_that_include_each_other_are_read_once(opened):
    files = {
        "main.tex": paper("\\input{a}", LOWER),
        "a.tex": "\\input{b}",
        "b.tex": f"\\input{{a}}\\input{{main}}{LISTING}",
    }
    assert outlines(opened("main.tex", files)) == [COUNTDOWN]


@pytest.mark.parametrize(
    ("name", "cause"), [("../outside", "outside"), ("link", "outside"), ("gone", "no such file")]
)
def test_a_part_that_is_not_read_is_named(opened, tmp_path, name, cause):
    (tmp_path / "outside.tex").write_text(LISTING)
    (tmp_path / "book").mkdir()
    (tmp_path / "book" / "link.tex").symlink_to(tmp_path / "outside.tex")
    document = opened("main.tex", {"main.tex": paper(f"\\input{{{name}}}")})
    assert not document.queries
    assert name in document.error and cause in document.omissions[0].message


def test_a_caller_may_narrow_where_parts_are_read(opened, tmp_path):
    files = {"text/main.tex": paper("\\input{../method}", LOWER), "method.tex": LISTING}
    assert opened("text/main.tex", files).queries
    assert not opened("text/main.tex", files, within=[tmp_path / "book" / "text"]).queries


def test_a_notebook_keeps_its_line_numbers_and_a_broken_one_says_why():
    cell = {"cell_type": "markdown", "source": ["```\n", "while n > 0\n", "  n = n - 1\n", "```"]}
    saved = json.dumps({"cells": [cell, cell]}, indent=1)
    lines = [query.line for query in read_document(saved).queries]
    assert lines == [at for at, text in enumerate(saved.split("\n"), 1) if "while" in text]
    assert outlines(read_document(json.dumps({"cells": [cell]}))) == [COUNTDOWN]
    assert "JSON" in read_document(saved[:-9], "a.ipynb").error


def test_a_line_that_became_nothing_is_named():
    document = read_document("F(a)\n  x = 1\n  // why\n  y = 2\n  z = 3", "a.pcode")
    (listing,), (query,) = document.listings, document.queries
    x, _, z = query.procedures[0].body
    assert query.unread_lines == []
    assert unread_lines(listing, parse(listing).clauses, [x, z]) == [4]


WORDS = ["apple", "berry", "cedar", "daisy", "elder", "fennel", "ginger", "hazel"]
STEPS = [
    "Let {} be 0.",
    "For each {} in xs:",
    "If {} is 1, return.",
    "Polish the {}.",
    "{}",
    "Note: {}.",
    "x ← {} +",
    "Else {}:",
]
LISTS = {
    "a.md": ("The algorithm is:\n\n", "{indent}1. {}\n", ""),
    "a.bs": ("<div algorithm>\n", "{indent}1. {}\n", "</div>"),
    "a.html": ("<div class=algorithm><ol>\n", "<li>{}\n", "</ol></div>"),
    "a.tex": ("\\begin{algorithmic}\n", "\\State {}\n", "\\end{algorithmic}"),
}


@settings(max_examples=60, derandomize=True, deadline=None)
@given(
    st.sampled_from(sorted(LISTS)), st.lists(st.tuples(st.sampled_from(STEPS), st.integers(0, 1)), max_size=8)
)
def test_every_line_is_a_step_or_a_comment_or_is_named(name, steps):
    start, item, end = LISTS[name]
    written = [
        item.format(step.format(word), indent="   " * depth)
        for (step, depth), word in zip(steps, WORDS, strict=False)
    ]
    opening = start + "".join(item.format(f"Set {x} to 1.", indent="") for x in "pqrstuvwz")
    queries = read_document(opening + "".join(written) + end, name).queries
    read = [step.text for query in queries for each in query.procedures for step in walk_steps(each.body)]
    kept = " ".join([*read, *(f"{query.title} {query.notes}" for query in queries)])
    unread = {line for query in queries for line in query.unread_lines}
    for line, word in enumerate(WORDS[: len(steps)], opening.count("\n") + 1):
        assert word in kept or line in unread


@settings(max_examples=150, derandomize=True, deadline=None)
@given(st.sampled_from(SAMPLES), st.sampled_from(SAMPLES), st.data())
def test_a_damaged_document_never_raises_and_its_lines_exist(sample, other, data):
    text, spare = sample.read_text("utf-8"), other.read_text("utf-8")
    cut, size = data.draw(st.integers(0, len(text))), data.draw(st.integers(0, 40))
    at = data.draw(st.integers(0, len(spare)))
    document = read_document(text[:cut] + spare[at : at + size] + text[cut + size :], sample.name)
    assert document.queries or document.error
    for query in document.queries:
        assert 1 <= query.line <= query.end_line <= len(document.lines)


@pytest.mark.parametrize(
    ("name", "piece"),
    [
        ("a.md", "See note\n\n"),
        ("a.md", "# Part\n\n- one\n- two\n\n"),
        ("a.txt", "   1.  Words.\n\n   More words stand here now.\n\n"),
        ("a.html", "<p>Words <b>and <i>more\n"),
        ("a.tex", "\\section{Part}\\begin{itemize}\\item {words\n"),
        ("a.rst", "Part\n====\n\n.. note::\n\n   Words.\n\n"),
    ],
)
def test_work_is_linear_in_the_document(name, piece):
    def calls(count):
        made = 0

        def counter(*_):
            nonlocal made
            made += 1

        sys.setprofile(counter)
        try:
            read_document(piece * count, name, guess=False)
        finally:
            sys.setprofile(None)
        return made

    calls(1)
    assert calls(1_200) < 5 * calls(300)


def test_steps_that_jump_to_each_other_are_a_listing_however_wordy():
    step = "**{0}. Phase**\n\n$$\nx = x + {0}\n$$\n\n* $x < 9$: Go to step $1$.\n* $x > 9$: all done.\n\n"
    (query,) = read_document("".join(map(step.format, (1, 2, 3))), "a.md", guess=False).queries
    assert "x = (x + 3)" in outlines(read_document(query.text, "a.md"))[0]
