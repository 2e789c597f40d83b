"""What a listing says it is about: its title, the topic around it, and its text without markup."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from beryllium_lsp.features.phrases import pair_terms, token_term
from beryllium_lsp.features.words import short_stem
from beryllium_lsp.search.lexical.spelling import SYMBOLS, spellings_of
from beryllium_lsp.steps.procedures import Query, walk_steps

_GREEK = """
    alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho
    sigma tau phi chi psi omega
""".split()
# Code has these words too, where other commands only lay the listing out.
_SPOKEN_COMMANDS = frozenset([*_GREEK, *"sqrt exp log min max argmin argmax".split()])
_MARKUP = re.compile(
    r"\\(?:label|\w*ref|cite\w*|begin|end|[hv]space|\w*color|rule)\*?\{[^{}\n]{0,200}\}"
    r"|\\(?:var)?(?P<command>[A-Za-z]+)|</?[a-z][\w-]*(?: [^<>\n]{0,200}=[^<>\n]{0,200})?>|&\w+;"
    r"|^[ \t]*\(?(?:\d+[.:)])+\d*(?=\s)|(?P<greek>[Α-ωϕϵ])",
    re.M,
)
_SOURCE = re.compile(r"\b(RFC|FIPS|ISO|IEEE|ECMA)[ -]?(\d{3,5})\b", re.I)
_TRAILING_SYMBOL = re.compile(r"(?<=[A-Za-z])\*(?![\w*])|\+(?=\+(?!\w))|(?<=\+)\+(?!\w)")
_LONGEST_TITLE = 120


@dataclass(frozen=True)
class Subject:
    """Each holds a line for each thing that was said, so that no phrase spans two."""

    title: str  # its caption, its name and the heading above it
    topic: str  # the headings above that one, and the document's title
    text: str

    @cached_property
    def title_spellings(self) -> frozenset[str]:
        return spellings_of(self.title, initials=True)

    @cached_property
    def topic_spellings(self) -> frozenset[str]:
        return self.title_spellings | spellings_of(self.topic, initials=True)

    @cached_property
    def text_spellings(self) -> frozenset[str]:
        return self.topic_spellings | spellings_of(self.text, initials=False)

    @cached_property
    def sources(self) -> list[tuple[str, int]]:
        """The numbered standards that it comes from or cites, each with its name as a phrase's term."""
        cited = _SOURCE.findall("\n".join((self.topic, self.title, self.text)))
        tokens = {f"{body.upper()} {number}": (short_stem(body.lower()), number) for body, number in cited}
        return [
            (name, int(pair_terms(np.array([*map(token_term, own)], np.uint32))[0]))
            for name, own in tokens.items()
        ]


def subject_of(query: Query) -> Subject:
    names = [procedure.name for procedure in query.procedures[:1]]
    titles = dict.fromkeys(title[:_LONGEST_TITLE] for title in (query.title, *names, query.heading) if title)
    steps = (step.text for procedure in query.procedures for step in walk_steps(procedure.body))
    text = query.text or "\n".join([query.notes, *steps])
    title = _TRAILING_SYMBOL.sub(lambda symbol: f" {SYMBOLS[symbol[0]]} ", "\n".join(titles))
    return Subject(_plain(title), _plain("\n".join(query.topics)), _plain(text))


def _plain(text: str) -> str:
    def spoken(markup: re.Match[str]) -> str:
        if markup["greek"]:
            letter = unicodedata.name(markup["greek"], "").removesuffix(" SYMBOL").rpartition(" ")[2]
            return f" {letter.lower().replace('lamda', 'lambda')} "
        return f" {markup['command']} " if (markup["command"] or "").lower() in _SPOKEN_COMMANDS else " "

    return _MARKUP.sub(spoken, text)
