"""Every line of a listing becomes a step, a header or a comment, or is reported as unread."""

import random

from beryllium_lsp.pseudocode import read_document
from beryllium_lsp.steps.procedures import walk_steps

# Each row gets a word of its own in place of №, by which the test finds it again.
ROWS = """
    x ← № + 1
    №[i] ← 0 for all i ∈ S
    if № > 0 then
    if x is №, wash the plate.
    If № is empty, return x; otherwise,
    else if № < 0
    Otherwise, set № to 0.
    while № do
    Repeat, while № ≥ 0,
    repeat the № until done
    until №
    for each № in S:
    For instance, № is small.
    For № to work, sort the list.
    switch №
    case №:
    return №
    Throw a № error and abort these steps.
    go to №
    №:
    Prepare the №:
    Run the following steps on the №:
    Compute the № as follows:
    Let № be the result of running these steps:
    Update the № with
    This keeps the № sorted.
    (The № is sorted now.)
    Note: № is sorted
    Input: №, a list
    Inputs:
    assert № > 0
    procedure №(a, b)
    procedure Work(a) returns №
    Algorithm 2: №
    To shelve a parcel given №, run these steps:
    №(a, b)
    T(1) = №(T(0))
    ...
    // №
    y ← 2  ▷ №
    y ← 2 (the № so far)
    { the № so far }
    If any of the following is true:
    - the № is full
    end №
    end
    else
    № ∝ * (
""".strip().splitlines()


def listing(chance):
    rows, depth, is_numbered = [], 0, chance.random() < 0.4
    for number in range(1, chance.randint(3, 9)):
        depth = chance.randint(0, depth + 1)
        row = chance.choice(ROWS).strip().replace("№", f"word{'abcdefghi'[number]}")
        rows.append(f"{number}. " * is_numbered + "    " * depth + row)
    return ["x ← 0", *rows, "y ← x"]


def kept_words(document):
    kept = []
    for query in document.queries:
        kept += [query.title, query.notes]
        for procedure in query.procedures:
            kept += [procedure.name, *procedure.parameters, *(s.text for s in walk_steps(procedure.body))]
    return " ".join(kept)


def test_no_line_is_dropped_silently():
    for seed in range(400):
        rows = listing(random.Random(seed))
        document = read_document("\n".join(rows), "a.pcode")
        kept = kept_words(document)
        unread = {line for query in document.queries for line in query.unread_lines}
        for line, row in enumerate(rows, 1):
            word = f"word{'abcdefghij'[line - 1]}"
            assert word not in row or word in kept or line in unread, (line, "\n".join(rows))
