"""What a line looks like, before anything is parsed."""

from __future__ import annotations

import re
from collections.abc import Sequence
from enum import Enum, auto
from functools import lru_cache

from beryllium_lsp.pseudocode.syntax.keywords import VERBS
from beryllium_lsp.pseudocode.text import Text
from beryllium_lsp.pseudocode.vocabulary import vocabulary


class Sign(Enum):
    BLANK = auto()
    REMARK = auto()  # a comment, a closing word or a row of symbols
    NOTE = auto()  # "Input: ..."
    HEADER = auto()
    LOOP = auto()
    TEST = auto()
    ACTION = auto()  # an assignment that computes, a call or a return
    CONSTANT = auto()  # an assignment that does not: also a row of a table of values
    ORDER = auto()  # a sentence that starts with a verb
    WORDS = auto()


CODE = frozenset({Sign.HEADER, Sign.LOOP, Sign.TEST, Sign.ACTION, Sign.CONSTANT})
MARKER = re.compile(
    r"""\s*(?:
      (?P<number>(?i:step)[ ]?\d{1,3}[a-z]?(?:\.\d{1,2})*[.:)]?|\d{1,3}(?:\.\d{1,3})*[.):]
        |\d{1,3}(?:\.\d{1,3})+|\((?:\d{1,2}|[a-z]|[ivx]{1,4})\)|(?:[a-zA-Z]|[ivx]{2,4})[.)])
    | [-*+•◦]|o(?=[ ]{2})
    )(?:[ \t]+|$)""",
    re.VERBOSE,
)
_GUTTER = re.compile(r"[\s|│]*(?:\d{1,3}[ ]+(?=[^\W\d]))?[\s$@]*")
_WORD = re.compile(r"[^\W\d_]+")
_COMMENT = re.compile(r"//|▷|/\*|(?<!\S)(?:#|--(?= ))")
_ARROW = re.compile(r"←|:=|<-(?![-=])|\\(?:gets|leftarrow)\b|≔")
_EQUALS = re.compile(r"""(?:[^\s=<>!"]+(?:[,*]?[ ][^\s=<>!"]+){0,3}?)[ ]*(?:[-+*/^|&]|<<<?|>>>?)?=(?![=>])""")
_PHRASE = re.compile(r"[a-z]{2,} [a-z]{2,} [a-z]{2,}")
_COMPUTES = re.compile(r"[\w)\]}] ?[-+*/^|&%·×⊕] ?[\w(\\]|\w ?[(\[]|\\[a-z]|<<|>>|(?i: (?:mod|xor|div) )")
_DATA = re.compile(
    r"""[\s"'<]*(?:0x)?[0-9a-fA-F]{2}[0-9a-fA-Fx\s:.,]*(?:\(.*)?$|.*"\s*/|.*\*\(|.*\d\*[A-Za-z]"""
)
_GRAMMAR = re.compile(
    r"""[\w-]+ *=/? *(?:<|"[^"]*" +["\w]|\d*[*#][(\w]|[a-z]{2,}-[a-z-]+(?: *$| +(?:["|/\[*]|[a-z]+-)))"""
)
_SETS = re.compile(
    r"(?i:let) .{1,60}? (?:be|=)|(?i:set) .{1,60}?(?: to |=)|(?i:in|de)crement |.*\w(?:\+\+|--);?$"
)
_CALL = re.compile(r"[^\W\d][\w.*-]*(?: ?\(.{0,200}\))\$?\s*(?:(?:->|→).*|[;:{.])?$")
_TYPED_HEADER = re.compile(r"(?:[\w*]+ +){1,4}\*?\w+ ?\((?:[^()]*\)\s*\{?|[^()]*,)$")
_LOOPS = vocabulary("for foreach forall while repeat until loop do")
_TESTS = vocabulary("if else elseif elif elsif otherwise switch case unless")
_CLOSERS = vocabulary("end endif endfor endwhile fi od begin then done")
_HEADERS = vocabulary("algorithm procedure function def func subroutine")
_NOTES = vocabulary("""input inputs output outputs require ensure data result parameters options given returns
    precondition preconditions constants steps procedure variables persistent arguments errors exceptions""")
_ORDERS = VERBS | vocabulary("""accept accumulate advance apply assert build classify combine compare
    concatenate consume connect construct convert copy count create decode derive determine discard draw emit
    empty encode estimate evaluate execute extract fail form generate get hash interpret iterate merge
    normalize observe obtain order parse partition perform prepend process project read receive reject reset
    sample send serialize shift solve split start take throw train transform use verify visit wait write""")
_OPENING_WORDS = vocabulary("first then next finally now randomly initially recursively")
_NOT_A_LOOP = re.compile(r"(?i)for (?:example|instance|more|further|this|these|the (?:purpose|sake))|do not")
_COUNTS = re.compile(r"(?i)for ?(?:each|all|every|\()|.*(?:[=∈←]|\\in|\b(?:in|to|from|do)\b|:$)")
_PLAIN_WORD = re.compile(r"""[("']?[^\W\d_][^\W\d_]*(?:['’-][^\W\d_]+)*[)"']?[,.;:?!]?""")
_MATHS = re.compile(r"\$[^$]*\$")
_POINTS_BELOW = re.compile(r"(?i)\b(?:following|as follows|below|pseudo-? ?code)\b")
_SENTENCE_WORDS = 6
_FULL_LINE = 50  # a wrapped sentence fills at least this much of each line but its last


def sign_of(line: Text) -> Sign:
    return sign_of_words(line.chars.strip()[:300])


@lru_cache(maxsize=4096)
def sign_of_words(chars: str) -> Sign:
    if not chars:
        return Sign.BLANK
    marker = MARKER.match(chars)
    rest = _COMMENT.split(_GUTTER.sub("", chars[marker.end() if marker else 0 :], 1))[0].strip()
    word = _WORD.match(rest)
    first = word[0].lower() if word and rest[word.end() : word.end() + 1] not in ("_", "-", "[") else ""
    if not _WORD.search(rest) or rest[0] in ";%" or (first in _CLOSERS and len(rest) < 16):
        return Sign.REMARK
    if first in _NOTES and re.match(r"\w+(?: \w+| ?\(s\))? ?:(?!=)", rest):
        return Sign.NOTE
    if first in _HEADERS and re.match(r"\w+ +(?:[\w.*-]+ ?\(|\d+[a-z]?[:. ] *[A-Z\w]|[\w-]+:?$)", rest):
        return Sign.HEADER
    if first in _LOOPS and not _NOT_A_LOOP.match(rest) and (first != "for" or _COUNTS.match(rest)):
        return Sign.LOOP
    if first in _TESTS:
        return Sign.TEST
    if first in ("return", "break", "continue", "goto") or _SETS.match(rest):
        return Sign.ACTION
    if sign := _assignment(rest):
        return sign
    if _CALL.match(rest):
        return Sign.ACTION if marker or rest[-1] == ";" or "." in rest.partition("(")[0] else Sign.HEADER
    if _TYPED_HEADER.match(rest) and re.match(r"(?:static|void|int|unsigned|long|double|\w+_t)\b", rest):
        return Sign.HEADER
    if first in _OPENING_WORDS:
        first = "".join(_WORD.findall(rest)[1:2]).lower()
    return Sign.ORDER if first in _ORDERS else Sign.WORDS


def _assignment(rest: str) -> Sign | None:
    if arrow := _ARROW.search(rest):
        return Sign.ACTION if _WORD.search(rest[: arrow.start()]) and "::=" not in rest else None
    equals = _EQUALS.match(rest)
    if not equals or _PHRASE.search(equals[0].lower()):
        return None
    value = rest[equals.end() :]
    if _GRAMMAR.match(rest):
        return Sign.WORDS
    computes = equals[0][-2] in "-+*/^|&<>" or (_COMPUTES.search(value) and not _DATA.match(value[:80]))
    return Sign.ACTION if computes else Sign.CONSTANT


def is_prose(lines: Sequence[Text]) -> bool:
    """Whether a paragraph is sentences about something, and not steps."""
    rows = [line.chars.strip() for line in lines]
    words = _MATHS.sub("x", text := " ".join(rows)[:1500]).split()
    if not words or _COMMENT.match(text) or len({line.margin for line in lines[1:]}) > 1:
        return False
    if sum(bool(_PLAIN_WORD.fullmatch(word)) for word in words) < 0.6 * len(words):
        return False
    if len(lines) > 1 and lines[1].margin > lines[0].margin:
        return False
    signs = [sign_of(line) for line in lines]
    ends = text.endswith((".", ":", "?", "!", ".)", '."')) or len(text) == 1500
    is_wrapped = len(rows) > 1 and all(len(row) >= _FULL_LINE or row[-1] in ".:" for row in rows[:-1])
    if signs[0] is Sign.NOTE or (len(rows) > 1 and not is_wrapped):
        return False
    if all(sign is Sign.WORDS for sign in signs):
        return len(words) >= 2 * _SENTENCE_WORDS or (ends and len(words) >= _SENTENCE_WORDS - 2)
    if is_wrapped:
        return 2 * signs.count(Sign.WORDS) >= len(signs) and (ends or len(rows) > 2 or text.endswith(")"))
    return len(words) >= 5 * _SENTENCE_WORDS or (
        ends
        and len(words) > _SENTENCE_WORDS + 2
        and bool(_POINTS_BELOW.search(text))
        and signs[0] is not Sign.LOOP
    )
