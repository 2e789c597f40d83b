"""One call: a listing and some code in, and a mark for each of the listing's steps out."""

from textwrap import dedent

from beryllium_lsp.checking import Source, checked
from beryllium_lsp.checking.acceptance import with_accepted
from beryllium_lsp.pseudocode import read_document
from beryllium_lsp.source import read_source
from tests.search.code import find

MARKS = {"same": "=", "corresponds": "~", "differs": "!"}


def compare(listing, code, path="a.py"):
    listing, code = dedent(listing), dedent(code)
    query = read_document(listing).queries[0]
    sources = {path: Source(read_source(code, path), code.split("\n"))}
    return with_accepted(query, checked(query, find(listing, {path: code})[0], sources), sources)


def marks(match):
    """= same, ~ corresponds, ! differs, - missing, ? not located."""
    found = dict.fromkeys(match.unlocated_steps, "?") | dict.fromkeys(match.missing_steps, "-")
    found |= {step.query_line: MARKS[step.status] for step in match.steps}
    return "".join(mark for _, mark in sorted(found.items()))


def places(match):
    return {step.query_line: step.line for step in match.steps}


def edited(text, old, new):
    assert text.count(old) == 1
    return text.replace(old, new)
