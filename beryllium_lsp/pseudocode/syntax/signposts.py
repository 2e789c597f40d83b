"""Words that say where we are, or why, and do nothing."""

from __future__ import annotations

from beryllium_lsp.pseudocode.syntax.keywords import IMPERATIVES
from beryllium_lsp.pseudocode.syntax.tokens import ASSIGNMENTS, Tokens, find, word_at
from beryllium_lsp.pseudocode.vocabulary import vocabulary

_ALONE = vocabulary("start method steps pass .. procedure where")
_RUNNING = vocabulary("run perform execute do repeat loop follow take proceed continuously through")
_POINTING = vocabulary("""the these this following as follows steps step substeps sub - below in parallel
    order operations actions""")
_REMARKING = vocabulary("""The This These That Those It Its Here There Note Notice Since Because See Thus
    Hence Therefore However Typically Usually Recall Although""")
_ACTING = ASSIGNMENTS | vocabulary("""initialized initialised set returned incremented decremented terminates
    stops replaced appended added removed updated""")


def is_signpost(tokens: Tokens) -> bool:
    """A whole line: "Method.", "Start", "[End of loop]"."""
    if not tokens or tokens[0].mark:
        return False
    first = tokens[0]
    is_alone = first.word in _ALONE or (first.text == "[]" and word_at(first.items, 0) == "end")
    return is_alone and all(token.word in ("..", ".") for token in tokens[1:])


def is_announcement(tokens: Tokens) -> bool:
    """A whole sentence: "Run these steps:"."""
    return (
        bool(tokens)
        and announcement_length(tokens) == len(tokens)
        and tokens[0].word not in ("repeat", "loop")
    )


def announcement_length(tokens: Tokens) -> int:
    """How many tokens only announce a block: "run these steps", "loop as follows", "in parallel"."""
    start = 0
    while word_at(tokens, start) in _RUNNING:
        start += 1
    end = start
    while word_at(tokens, end) in _POINTING and not tokens[end].mark:
        end += 1
    points = find(tokens[start:end], ("following", "follows", "these", "parallel")) >= 0
    return end if points and word_at(tokens, end) in ("", ":", ".", ",", "do") else 0


def is_aside(tokens: Tokens) -> bool:
    """A sentence that stands alone in parentheses."""
    if len(tokens) != 1 or tokens[0].text != "()" or tokens[0].mark:
        return False
    inner = tokens[0].items
    word_count = sum(token.kind == "name" and len(token.text) > 1 for token in inner)
    explains = word_at(inner, 1) == "." or word_at(inner, 0) in ("where", "so", "since", "note")
    is_sentence = word_count > 2 - (word_at(inner, 0) in IMPERATIVES) or word_at(inner, len(inner) - 1) == "."
    return explains or (is_sentence and find(inner, ASSIGNMENTS) < 0)


def is_explanation(sentence: Tokens) -> bool:
    """A sentence that states and does not command: "This keeps the list sorted."."""
    first, second = sentence[0], word_at(sentence, 1)
    if first.mark or len(sentence) < 4:
        return False
    if [token.word for token in sentence[:3]] == ["in", "other", "words"]:
        return True
    if first.word == "for":
        return second in ("instance", "example")
    if first.word == "where":
        return find(sentence, ASSIGNMENTS) < 0
    is_stated = first.text in ("Note", "Here", "Since", "Because") or find(sentence, _ACTING) < 0
    return first.text in _REMARKING and is_stated
