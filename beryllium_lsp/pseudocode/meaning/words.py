"""Classes of English words that the phrase tables and the noun-phrase rule share."""

from __future__ import annotations

import re
import unicodedata
from itertools import pairwise

from beryllium_lsp.pseudocode.syntax.tokens import Token, Tokens, find, word_at
from beryllium_lsp.pseudocode.vocabulary import vocabulary

DETERMINERS = vocabulary("the a an this that its each every any some all")
CONTAINERS = vocabulary("""list set queue stack heap array vector map dictionary table sequence string tree
    collection multiset deque matrix forest min-heap max-heap buffer hashmap hashset bag graph""")
ITEMS = vocabulary("""element elements item items vertex vertices node nodes edge edges point points value
    values key keys entry entries number numbers integer character characters symbol symbols letter letters
    index pair cell state arc digit digits bit bits row column variable pointer counter record
    triple tuple""")
NEIGHBOURS = vocabulary("""neighbor neighbors neighbour neighbours successor successors child children
    adjacent neighboring neighbouring""")
# Words that tie two things together, so that what holds one is more than a name.
LINKS = vocabulary("""of in to from with by on at for that which whose where such is are was were be has have
    not and or than into onto between if when as no it them while until using via over after before there
    does do can below above towards toward around among without against across along about under""")
RELATIVES = vocabulary("with that such where which whose for there if when having")
# "The type attribute" is `type`.
ROLES = vocabulary("attribute member field property slot flag boolean value variable internal")
CLASSES = {
    "<role>": ROLES,
    "<edge>": vocabulary("edge edges arc arcs"),
    "<between>": vocabulary("""plus minus times divided multiplied mod modulo div xor equals equal contains
        includes exceeds divides matches exists becomes then given passing otherwise else but nor must should
        may cannot within instead"""),
    "<unit>": vocabulary("bytes octets bits characters elements items entries symbols"),
    "<the>": vocabulary("the a an"),
    "<is>": vocabulary("is are was were"),
    "<container>": CONTAINERS,
    "<item>": ITEMS,
    "<neighbours>": NEIGHBOURS,
    "<least>": vocabulary(
        "smallest least lowest minimum min minimal cheapest lightest closest nearest shortest"
    ),
    "<most>": vocabulary("largest greatest highest maximum max maximal biggest heaviest longest"),
    "<take>": vocabulary("remove extract delete pop take dequeue poll pull"),
    "<choose>": vocabulary("choose pick select draw sample generate find get take"),
    "<put>": vocabulary("push add append insert put enqueue place include prepend"),
    "<into>": vocabulary("to into onto in on at"),
    "<set>": vocabulary("set let initialize initialise init reset update make define assign change"),
    "<create>": vocabulary("create make initialize initialise allocate declare construct define"),
    "<random>": vocabulary("random randomly uniformly"),
    "<still>": vocabulary("still already yet currently now also"),
    "<equals>": vocabulary("= ←"),
}
_INSIDE_FORMULAS = vocabulary("and or not in mod div xor if else for to of is log")
_HEDGES = vocabulary("any applicable available given necessary needed possible present provided supplied")
_OPENS_ASIDE = vocabulary("see so where here note since if in or using inclusive exclusive optional")


def is_letter(name: str) -> bool:
    """With any hat, bar, prime or star, or a Δ before it."""
    bare = name.rstrip("'*+-").removeprefix("Δ")
    return len(name) == 1 or sum(not unicodedata.combining(char) for char in bare) == 1


def is_greek(name: str) -> bool:
    return is_letter(name) and ("α" <= name[0] <= "ω" or "Α" <= name[0] <= "Ω")


def is_subscripted(name: str, text: str) -> bool:
    """Whether the text has `x_k` or `xₖ`, and no `x[k]`."""
    letter = name.partition("_")[0].rstrip("'*+-")
    spelled = re.escape(letter if is_letter(letter) else name)
    return f"{name}[" not in text and bool(re.search(rf"{spelled}'*[_^₀-ₜᵢ-ᵥⱼ]", text))


def is_plain_word(token: Token) -> bool:
    text = token.text
    return token.kind == "name" and len(text) > 2 and text.isascii() and text.isalpha() and text[1:].islower()


def without_asides(tokens: Tokens) -> Tokens:
    """Without remarks: "x ← 0 (nothing is seen yet)", a last "if any", and ", meaning that ..."."""
    if (gloss := find(tokens, ("indicating", "meaning", "signifying", "ie"), 2)) > 0 and tokens[
        gloss - 1
    ].word == ",":
        return without_asides(tokens[: gloss - 1])
    if len(tokens) > 3 and tokens[-2].word == "if" and tokens[-1].word in _HEDGES and not tokens[-1].declared:
        return without_asides(tokens[: -2 - (tokens[-3].word == ",")])
    kept = [token for at, token in enumerate(tokens) if not (at and _is_aside(token, tokens[at - 1], at))]
    return kept if len(kept) < len(tokens) else tokens


def _is_aside(token: Token, before: Token, at: int) -> bool:
    if token.text != "()" or not token.items or not (token.spaced or before.text == "()"):
        return False
    if len(token.items) == 1 and token.spaced and before.kind != "name" and before.kind != "symbol":
        return token.items[0].kind in ("number", "string")  # `2^8 (256)`
    follows_operand = before.kind != "symbol" or before.word in ("∞", "∅", "|", "‖")
    if not follows_operand or before.word in LINKS | _INSIDE_FORMULAS | {"return", "otherwise"}:
        return False
    if at == 1 and before.kind == "name":  # a verb and its object, or a function and its argument
        return False
    inner = token.items
    is_word = [
        item.kind == "name" and len(item.text) > 1 and item.word not in _INSIDE_FORMULAS for item in inner
    ]
    is_abbreviated = [item.word for item in inner[:3]] in (["i", ".", "e"], ["e", ".", "g"])
    return any(map(all, pairwise(is_word))) or word_at(inner, 0) in _OPENS_ASIDE or is_abbreviated
