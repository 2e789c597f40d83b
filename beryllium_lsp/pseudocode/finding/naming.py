"""What a document calls a listing, and what it is about."""

from __future__ import annotations

import re
from collections.abc import Sequence
from pathlib import PurePath

from beryllium_lsp.pseudocode.containers.outline import Block
from beryllium_lsp.pseudocode.vocabulary import vocabulary

_PLAIN_WORDS = vocabulary("""pseudo code pseudocode algorithm algorithms the an a of in implementation example
    examples steps description method procedure details overview summary definition sample background
    introduction documentation appendix step phase stage part pass going forward backward up down first second
    main loop initialization initialisation iteration""")
_PLAIN_FILES = vocabulary("main index spec readme paper query notes draft thesis chapter document converted")
_LABEL = re.compile(r"((?:Algorithm|Procedure|Listing|Figure) +[A-Z]?[\d.]*\d[a-z]?)[\s:.]*")
_END_OF_SENTENCE = re.compile(r"(?<!\b[A-Za-z])(?<!\bal)(?<!\bvs)(?<!\bEq)(?<!\bFig)\.\s+(?=[A-Z(])")
_SIGNATURE = re.compile(r"([\w.%@\[\] ]{1,80}?) ?\( ?(.*?) ?\)(?::.*)?")
_DEFINED = re.compile(r"\b(?:algorithm|function|procedure|operation|routine) ([\w{}-]+\([^()]{0,80}\))")
_MEMBER = re.compile(r"\bThe ([\w()]+) (?:getter|setter|method|constructor) steps\b")
_PSEUDO_CODE_FOR = re.compile(r"(?i)^(?:the )?pseudo-? ?code (?:for|of) (?:the )?")
_PURPOSE = re.compile(
    r"(?i)\b(?:pseudo-? ?code|algorithm|procedure|steps) (?:to|for) ([^.,:;]{5,70}?)"
    r"(?: (?:is|are)\b[^.]*|,[^.]*)?:$"
)
_CITED = re.compile(r"\bRFC ?(\d{3,5})\b")


def says_something(heading: str) -> bool:
    """Not so "Pseudo code", "The algorithm" or "Backward pass"."""
    return not set(re.findall(r"[^\W\d]+", heading.lower())) <= _PLAIN_WORDS


def split_caption(caption: str) -> tuple[str, str]:
    """The label, and the first sentence, which is the name. The rest of a caption explains."""
    label = _LABEL.match(caption)
    sentence = _END_OF_SENTENCE.split(caption[label.end() if label else 0 :].strip())[0]
    name = _PSEUDO_CODE_FOR.sub("", sentence).rstrip(". ")
    return label[1] if label else "", name[1:-1] if re.fullmatch(r"\([^()]*\)", name) else name


def caption_from(lead_in: Block | None) -> str:
    """Standards name an algorithm in the sentence before its steps."""
    sentence = lead_in.words[-200:] if lead_in and lead_in.words.endswith(":") else ""
    defined = _DEFINED.search(sentence) or _MEMBER.search(sentence)
    return (lead_in.caption if lead_in else "") or (defined[1] if defined else "")


def is_header(lead_in: Block) -> bool:
    """As "To weigh a parcel given its size, run these steps:" is, where no markup gives the name."""
    return not lead_in.caption and bool(re.fullmatch(r"To \w[^.]{0,200}\bgiven\b[^.]{0,200}:", lead_in.words))


def purpose_in(lead_in: str) -> str:
    """A sentence such as "Pseudocode to decode a number is as follows:" says what a listing is for."""
    purposes = _PURPOSE.findall(lead_in[-300:])
    return purposes[-1] if purposes else ""


def signature_in(heading: str) -> str:
    """Ecmarkup's `Name ( a: a type, [ b ] ): a type` as `Name(a, b)`."""
    match = _SIGNATURE.fullmatch(heading[:1000])
    if not match or not ("( " in heading or re.match(r"[\w.]+\(", heading)):
        return ""
    typed = re.findall(r"(\w+): ", match[2])
    return f"{match[1].strip()}({', '.join(typed or re.findall(r'[A-Za-z_0-9]+', match[2]))})"


def topics_of(
    headings: Sequence[str], document: Sequence[str], said: str, cites: Sequence[str], name: str
) -> list[str]:
    """Nearest first. `said` is the listing's caption and the sentence before it."""
    stem = PurePath(name).stem
    cited = [*cites, *(f"RFC {number}" for number in _CITED.findall(said))]
    is_telling = (
        stem.lower() not in _PLAIN_FILES and says_something(stem) and bool(re.search(r"[^\W\d_]{2}\w", stem))
    )
    return list(dict.fromkeys(filter(None, [*reversed(headings), *document, *cited, stem * is_telling])))
