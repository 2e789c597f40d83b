"""The words that give a listing its structure, in every spelling."""

from __future__ import annotations

from beryllium_lsp.pseudocode.syntax.tokens import ASSIGNMENTS, Tokens, word_at
from beryllium_lsp.pseudocode.syntax.tree import Role
from beryllium_lsp.pseudocode.vocabulary import vocabulary

HEADER_WORDS = vocabulary("""algorithm algo procedure proc function func fn fun def define subroutine sub
    routine method subprocedure""")
NOTE_WORDS = vocabulary("""input inputs output outputs require requires ensure ensures data result results
    parameter parameters params precondition preconditions postcondition postconditions pre post given
    returns note notes purpose goal complexity assume assumes invariant global globals variables local
    description problem uses args arguments in out option options errors exceptions constants state
    hyperparameters persistent static optional public private assumption assumptions remark work storage
    runtime memory time space""")
TYPE_WORDS = vocabulary("void int bool boolean float double long integer real")
JUMP_WORDS = vocabulary("return break continue goto exit stop halt throw raise")
VERBS = vocabulary("""set let put add append push pop insert remove delete swap exchange mark go output print
    report increase decrease increment decrement update compute call run replace assign enqueue dequeue skip
    terminate return do repeat move select choose pick find calculate check make store sort initialize
    initialise define stop break continue subtract multiply divide halve""")
# With the verbs that are too often nouns to tell a listing from text, but that may start a step in one.
IMPERATIVES = (
    VERBS
    | JUMP_WORDS
    | vocabulary("""abort accept advance allocate apply assert build cancel clear close collect compare
    concatenate construct consume convert copy create decode determine discard dispatch draw drop emit encode
    estimate evaluate execute extract fail fetch fire flip generate get ignore invoke label merge negate
    normalise normalize notify observe obtain open parse pass perform prepend process produce queue read
    receive record reject reset resolve restart rethrow reverse rotate sample save scale send serialize shift
    shuffle signal solve split strip take transform try unset use verify visit wait write yield""")
)

_CLAUSES = {
    (Role.IF, "if"): "if",
    (Role.IF, "unless"): "unless",
    (
        Role.ELSEIF,
        "elseif",
    ): "elseif, elif, elsif, else if, else - if, otherwise if, otherwise , if, else , if",
    (Role.ELSE, "else"): "else, otherwise, if not ,",
    (Role.WHILE, "while"): "while, as long as, so long as, repeat while, loop while, do while, whilst, "
    "repeat , while, repeat the following while, repeat the following steps while",
    (Role.WHILE, "until"): "repeat until, loop until, do until, repeat , until, iterate until, "
    "repeat the following until, repeat the following steps until",
    (Role.FOR, "for"): "for, parfor, parallel for, repeat for, loop for, do for",
    (Role.FOR, "for each"): "for each, foreach, for all, forall, for every, for any, ∀, parallel for each, "
    "repeat for each, loop over, iterate over, iterate through, loop through, for - each",
    (Role.REPEAT, "repeat"): "repeat",
    (Role.REPEAT, "do"): "do",
    (Role.REPEAT, "loop"): "loop, loop do, loop forever, repeat forever, do forever, forever",
    (Role.UNTIL, "until"): "until",
    (Role.SWITCH, "switch"): "switch",
    (Role.CASE, "case"): "case",
    (Role.CASE, "default"): "default",
    (Role.BEGIN, "begin"): "begin, {",
}
_ENDED = {
    Role.IF: ("if",),
    Role.WHILE: ("while",),
    Role.FOR: ("for", "foreach", "forall", "for each", "for all"),
    Role.REPEAT: ("loop", "repeat"),
    Role.SWITCH: ("switch", "case"),
    Role.HEADER: tuple(HEADER_WORDS),
}
_ENDS: dict[str, Role | None] = {"end": None, "}": None, "od": None, "done": None, "end do": None}
_ENDS |= {"enddo": None, "fi": Role.IF, "wend": Role.WHILE, "rof": Role.FOR}
_ENDS |= {
    f"end{gap}{word}": role
    for role, spellings in _ENDED.items()
    for word in spellings
    for gap in ("", " ", "_", " - ", " of ")
}
_TABLE: dict[tuple[str, ...], tuple[Role, str, Role | None]] = {
    tuple(spelling.split()): (role, keyword, None)
    for (role, keyword), spellings in _CLAUSES.items()
    for spelling in spellings.replace(" ,", " ¸").split(", ")
}
_TABLE = {tuple(word.replace("¸", ",") for word in spelling): entry for spelling, entry in _TABLE.items()}
_TABLE |= {tuple(spelling.split()): (Role.END, spelling, role) for spelling, role in _ENDS.items()}
_LONGEST = max(map(len, _TABLE))


def leading_keyword(tokens: Tokens) -> tuple[int, Role, str, Role | None] | None:
    """How many tokens the keyword takes, its role and spelling, and what it ends."""
    if not tokens or tokens[0].mark == "@" or is_variable(tokens):
        return None
    if len(tokens) == 2 and tokens[0].word == "next" and tokens[1].kind == "name" and not tokens[0].mark:
        return 2, Role.END, "next", Role.FOR
    first = tuple(token.word for token in tokens[:_LONGEST])
    if first[0] == "with" and "probability" in first[1:3]:
        return 0, Role.IF, "if", None  # these words are part of the test
    if first[0] == "loop" and first[2:3] == ("from",):
        return 1, Role.FOR, "for", None
    for count in range(len(first), 0, -1):
        if first[:count] in _TABLE and not (count > 1 and is_variable(tokens[count - 1 :])):
            return (count, *_TABLE[first[:count]])
    return None


def is_variable(tokens: Tokens) -> bool:
    """Keywords are not reserved: `end = mid` and `done[v] = true` assign."""
    following = word_at(tokens, 1)
    if tokens[0].kind != "name":
        return False
    if following in ("[]", "_", "'s", "++", "--") or (
        following == "." and len(tokens) > 2 and not tokens[2].spaced
    ):
        return not tokens[1].spaced
    return following in ASSIGNMENTS
