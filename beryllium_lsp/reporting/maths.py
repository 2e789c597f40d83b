"""The readers' linear maths as people read it: `m_{t-1}` is mₜ₋₁."""

from __future__ import annotations

import re
from functools import lru_cache

_SCRIPTS = {
    "_": dict(zip("0123456789+-=()aehijklmnoprstuvx", "₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓ", strict=True)),
    "^": dict(zip("0123456789+-=()ijkmntT⊤", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ⁱʲᵏᵐⁿᵗᵀᵀ", strict=True)),
}
_BRACED_SCRIPT = re.compile(r"([_^])\{([^{}]*)\}")
# After a single letter only: `max_n` is a name, and `x ^ 2` with blanks may be an exclusive or.
_BARE_SCRIPT = re.compile(r"(?<!\w)([^\W\d_][\u0300-\u036f]?)([_^])(\w)(?!\w)")
_BRACKETED_ATOM = re.compile(r"(?<![^\s(√/])\((√?[\w\u0300-\u036f]+)\)(?= ?/)|(?<=[√/])( ?)\((√?\w+)\)")


@lru_cache(maxsize=1 << 10)  # every match shows the same steps
def readable(text: str) -> str:
    text = _BARE_SCRIPT.sub(lambda found: found[1] + _script(found[2], found[3]), text)
    text = _BRACED_SCRIPT.sub(lambda found: _script(found[1], found[2]), text)
    # A fraction comes with brackets around each part, and a root within it with two pairs.
    for _ in range(2):
        text = _BRACKETED_ATOM.sub(lambda found: "".join(found.groups("")), text)
    return text


def _script(mark: str, content: str) -> str:
    small, tight = _SCRIPTS[mark], content.replace(" ", "")
    if all(character in small for character in tight):
        return "".join(small[character] for character in tight)
    return f"{mark}{content}" if content.isalnum() else f"{mark}({content})"
