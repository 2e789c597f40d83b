"""Small real programs and queries, and ways to name their lines without counting."""

import json
import textwrap
from pathlib import Path

from tests.pseudocode.pdfs import paper

INSERTION_SORT = """\
INSERTION-SORT(A)
    for $j = 2$ to $A.length$
        $key = A[j]$
        $i = j - 1$
        while $i > 0$ and $A[i] > key$
            $A[i + 1] = A[i]$
            $i = i - 1$
        $A[i + 1] = key$
"""

GCD = """\
EUCLID(a, b)
    while $b != 0$
        $t = a mod b$
        $a = b$
        $b = t$
    return $a$
"""

QUICKSORT = """\
QUICKSORT(A, p, r)
    if $p < r$
        $q = PARTITION(A, p, r)$
        QUICKSORT(A, p, q - 1)
        QUICKSORT(A, q + 1, r)

PARTITION(A, p, r)
    $x = A[r]$
    $i = p - 1$
    for $j = p$ to $r - 1$
        if $A[j] <= x$
            $i = i + 1$
            swap(A[i], A[j])
    swap(A[i + 1], A[r])
    return $i + 1$
"""

LISTING_TEX = r"""\begin{algorithm}
\caption{Insertion sort}
\begin{algorithmic}[1]
\For{$j \gets 2$ to $n$}
  \State $key \gets A[j]$
  \State $i \gets j - 1$
  \While{$i \geq 1$ and $A[i] > key$}
    \State $A[i+1] \gets A[i]$
    \State $i \gets i - 1$
  \EndWhile
  \State $A[i+1] \gets key$
\EndFor
\end{algorithmic}
\end{algorithm}
"""
PAPER_TEX = f"\\section{{Method}}\nWe keep the hand in order.\n\n{LISTING_TEX}\nThat is all.\n"
PAGE = f"# Notes\n\nSome words first.\n\n```\n{INSERTION_SORT}```\n\nAnd another:\n\n```\n{GCD}```\n"

TIDY_C = """\
#include <stddef.h>

void tidy(int *a, int n) {
    for (int j = 1; j < n; j++) {
        int key = a[j];
        int i = j - 1;
        while (i >= 0 && a[i] > key) {
            a[i + 1] = a[i];
            i--;
        }
        a[i + 1] = key;
    }
}
"""

COMMON_PY = """\
def common(a, b):
    while b != 0:
        rest = a % b
        a = b
        b = rest
    return a
"""

SPLIT_PY = """\
def split(items, low, high):
    pivot = items[high]
    wall = low - 1
    for at in range(low, high):
        if items[at] <= pivot:
            wall += 1
            items[wall], items[at] = items[at], items[wall]
    items[wall + 1], items[high] = items[high], items[wall + 1]
    return wall + 1
"""

GREET_PY = """\
def greet(names):
    for name in names:
        line = "hello " + name
        print(line)
    return len(names)
"""


# A loop over an array and no more: near enough to a sort to be returned, as a weak match.
SHOW_PY = """\
def show(names, width):
    for at in range(1, len(names)):
        name = names[at]
        print(name.ljust(width), end="")
        log.write(name)
    log.flush()
"""


def named(name):
    """The insertion sort under another name."""
    return TIDY_C.replace("tidy", name)


PAPER_PDF = paper("Insertion sort", textwrap.dedent(INSERTION_SORT.replace("$", "").partition("\n")[2]))


def notebook(code):
    """With the code in its third cell."""
    cells = [("markdown", "# Study\n\nSome words."), ("code", "import math\n"), ("code", code)]
    listed = [{"cell_type": kind, "metadata": {}, "source": text.splitlines(True)} for kind, text in cells]
    metadata = {"kernelspec": {"language": "python"}}
    return json.dumps({"cells": listed, "metadata": metadata, "nbformat": 4}, indent=1)


def too_large_to_wait_for():
    """One sort among more code than a provisional answer reads. Comments make it quick to index."""
    remarks = "// The ledger lists what each branch owes at the end of the month.\n" * 600
    files = {f"ledger{n}.c": f"{remarks}int owed{n}(int a) {{ return a * {n}; }}\n" for n in range(60)}
    return files | {"order.c": named("insertion_sort")}


def write(folder, files):
    for name, content in files.items():
        path = Path(folder, name)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())


def line_of(text, words):
    """The 0-based line that holds these words."""
    return text[: text.index(words)].count("\n")


def span(text, first, last=None, codec="utf-16-le"):
    """The LSP range from the start of some words to the end of the same or later ones."""
    start = text.index(first)
    end = text.index(last, start) + len(last) if last else start + len(first)
    return {"start": _position(text, start, codec), "end": _position(text, end, codec)}


def cursor(text, words):
    start = span(text, words)["start"]
    return {"start": start, "end": start}


def _position(text, offset, codec):
    lines = text[:offset].split("\n")
    return {"line": len(lines) - 1, "character": len(lines[-1].encode(codec)) // len("a".encode(codec))}
