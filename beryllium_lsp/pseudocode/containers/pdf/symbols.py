"""What TeX draws in pieces, as one character or formula: big symbols, accents, fractions and roots."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import takewhile

from msgspec.structs import replace

from beryllium_lsp.pseudocode.containers.pdf.pages import Glyph, Rule

FLOATING = "floating"  # as a font: the glyph hangs from its top, so its baseline says nothing
_EXTENSION_FONT = re.compile(r"(?i)cmex|extension|[tp]xex|mtex")
# TeX's font of big symbols has no Unicode names. These are its positions.
_BIG = {
    "(": "\x00\x10\x12 0",
    ")": "\x01\x11\x13!1",
    "[": '\x02\x14"h2',
    "]": "\x03\x15#i3",
    "⌊": "\x04\x16$j",
    "⌋": "\x05\x17%k",
    "⌈": "\x06\x18&l",
    "⌉": "\x07\x19'm",
    "{": "\x08\x1a(n8",
    "}": "\t\x1b)o9",
    "⟨": "\n\x1c*D",
    "⟩": "\x0b\x1d+E",
    "|": "\x0c",
    "‖": "\r",
    "∑": "PX",
    "∏": "QY",
    "∫": "RZ",
    "⋃": "S[",
    "⋂": "T\\",
    "√": "pqrst",
    "ˆ": "bcd",
    "˜": "efg",
}
_BIG_SYMBOLS = {code: symbol for symbol, codes in _BIG.items() for code in codes}
# Older files give a symbol's position in its font where they lack its name.
_POSITIONS = (
    (
        re.compile(r"(?i)cmsy|mathsymbols|[tp]xsy$"),
        dict(zip("0>6bcdekjhinfgp;2819:_^", "′⊤\u0338⌊⌋⌈⌉‖|⟨⟩\\{}√∅∈∀∞∃¬∨∧", strict=True)),
    ),
    (re.compile(r"(?i)cmmi|mathitalic"), {"`": "l", "\x0f": "ε", "\x16": "μ", "@": "∂", "?": "*"}),
    (re.compile(r"(?i)msam"), {"|": "⊤", "6": "≤", ">": "≥", "B": "▷", ",": "←"}),
    (re.compile(r"^CMR\d"), {"¡": "<", "¿": ">"}),
    (re.compile(r"^Adv"), {"¼": "=", "þ": "+", "ð": "(", "Þ": ")"}),
)
_ACCENTS = {"ˆ": "\u0302", "˜": "\u0303", "¯": "\u0304", "˙": "\u0307", "ˇ": "\u030c", "⃗": "", "´": "\u0301"}
_ACCENTS |= {"¨": "\u0308"}
_STRUCK = {"=": "≠", "∈": "∉", "≡": "≢"}
_LIGATURES = {"\x0b": "ff", "\x0c": "fi", "\r": "fl", "\x0e": "ffi", "\x1b": "ff", "\x1c": "fi", "\x1d": "fl"}
_WIDE_BAR = 120  # points; several lines as wide as this belong to a box or a table
_BAND = 20

Spell = Callable[[Sequence[Glyph]], str]


def assembled(glyphs: Sequence[Glyph], rules: Sequence[Rule], spell: Spell) -> list[Glyph]:
    """`spell` makes text of a numerator or a denominator."""
    bars: defaultdict[int, list[Rule]] = defaultdict(list)
    widths = Counter(round(rule.right - rule.left) // 3 for rule in rules)
    for rule in rules:
        width = round(rule.right - rule.left)
        is_frame = (
            width > _WIDE_BAR and widths[width // 3] + widths[width // 3 + 1] + widths[width // 3 - 1] > 1
        )
        for band in () if is_frame else range(-1, 2):
            near = bars[int(rule.height // _BAND) + band]
            near += [rule] * (len(near) < 60)
    return list(_with_bars(_overprinted([_named(glyph) for glyph in glyphs]), bars, spell, 0))


def _named(glyph: Glyph) -> Glyph:
    if _EXTENSION_FONT.search(glyph.font):
        char = _BIG_SYMBOLS.get(
            glyph.char, "" if glyph.char.isascii() or glyph.char >= "\ue000" else glyph.char
        )
        return replace(glyph, char=char, font=FLOATING)
    char = _positions(glyph.font).get(glyph.char) or _LIGATURES.get(
        glyph.char, glyph.char * (glyph.char >= " ")
    )
    if char == "." and "@" in _positions(glyph.font) and glyph.right - glyph.left > 0.45 * glyph.size:
        char = "▷"
    if char >= "\U0001d400" or char in ("∆", "µ", "ℎ"):
        char = unicodedata.normalize("NFKC", char.replace("∆", "Δ"))
    if char in ("√", "∑", "∏"):
        return replace(glyph, char=char, font=FLOATING)
    return glyph if char == glyph.char else replace(glyph, char=char)


@lru_cache(maxsize=256)
def _positions(font: str) -> dict[str, str]:
    return next((table for pattern, table in _POSITIONS if pattern.search(font)), {})


def _overprinted(glyphs: Sequence[Glyph]) -> list[Glyph]:
    merged: list[Glyph] = []
    for glyph in (each for each in glyphs if each.char.strip()):
        if glyph.char in _ACCENTS and (below := _accented(merged, glyph)):
            merged[below] = replace(merged[below], char=merged[below].char + _ACCENTS[glyph.char])
            continue
        last = merged[-1] if merged else None
        overlap = min(last.right, glyph.right) - max(last.left, glyph.left) if last else -1
        if not last or overlap < -0.01 or abs(last.baseline - glyph.baseline) > 1.2 * glyph.size:
            merged.append(glyph)
            continue
        base, mark = (glyph, last) if last.char in _ACCENTS or last.char in "/\u0338" else (last, glyph)
        is_over = overlap > 0.15 * glyph.size or mark.left == base.left
        if mark.char in "/\u0338" and base.char in _STRUCK and is_over:
            merged[-1] = replace(base, char=_STRUCK[base.char])
        elif mark.char in _ACCENTS and is_over:
            merged[-1] = replace(base, char=base.char + _ACCENTS[mark.char] * base.char.isalpha())
        elif not _is_repeated(glyph, last):
            merged.append(glyph)
    return merged


def _accented(before: Sequence[Glyph], accent: Glyph) -> int:
    """An accent may be drawn a few glyphs after its letter. Its place from the end, or 0."""
    middle = (accent.left + accent.right) / 2
    for at in range(-2, -min(len(before), 4) - 1, -1):
        glyph = before[at]
        is_under = (
            glyph.left < middle < glyph.right and abs(accent.baseline - glyph.baseline) < 0.6 * glyph.size
        )
        if is_under and glyph.char.isalpha():
            return at
    return 0


def _is_repeated(glyph: Glyph, last: Glyph) -> bool:
    """A tall bar is a stack of short ones, and some bold is printed twice. A ligature does not move."""
    is_moved = (glyph.left, glyph.baseline) != (last.left, last.baseline)
    return glyph.char == last.char and is_moved and abs(glyph.left - last.left) < 0.5


def _with_bars(
    glyphs: Sequence[Glyph], bars: dict[int, list[Rule]], spell: Spell, depth: int
) -> Iterator[Glyph]:
    at = 0
    while at < len(glyphs):
        glyph, count = glyphs[at], 1
        near = bars.get(int(glyph.baseline // _BAND), ()) if depth < 4 else ()
        for bar in sorted(near, key=lambda rule: rule.left - rule.right):
            if (
                glyph.char == "√"
                and abs(bar.left - glyph.right) < 1.5
                and abs(bar.height - glyph.baseline) < 4
            ):
                below = _beside(glyphs[at + 1 : at + 100], bar, -3 * glyph.size)
                inner = spell(list(_with_bars(below, bars, spell, depth + 1)))
                glyph, count = replace(glyph, char=f"√({inner})", right=bar.right), 1 + len(below)
                break
            if (parts := _fraction(glyphs, at, bar)) and not (
                depth and len(parts[0] + parts[1]) > len(glyphs)
            ):
                texts = [spell(list(_with_bars(part, bars, spell, depth + 1))) for part in parts]
                quotient = " / ".join(text if text.isalnum() else f"({text})" for text in texts)
                glyph = Glyph(f"({quotient})", bar.left - 2, bar.right + 1, bar.height, glyph.size, FLOATING)
                count = len(parts[0]) + len(parts[1])
                break
        yield glyph
        for bar in near:
            is_low = abs(bar.height - glyph.baseline) < 0.15 * glyph.size
            if is_low and -0.5 < bar.left - glyph.right < 2 and bar.right - bar.left < 0.7 * glyph.size:
                yield replace(glyph, char="_", left=glyph.right, right=bar.right + 0.5)
        at += count


def _fraction(glyphs: Sequence[Glyph], at: int, bar: Rule) -> tuple[list[Glyph], list[Glyph]] | None:
    first = glyphs[at]
    if not (bar.left - 1 < first.left < bar.right and 0 < first.baseline - bar.height < 1.6 * first.size):
        return None
    above = _beside(glyphs[at : at + 100], bar, 2 * first.size)
    below = _beside(glyphs[at + len(above) : at + len(above) + 100], bar, -2 * first.size)
    width = max((max(g.right for g in part) - part[0].left for part in (above, below) if part), default=0)
    return (above, below) if above and below and abs(bar.right - bar.left - width) < 5 else None


def _beside(glyphs: Sequence[Glyph], bar: Rule, reach: float) -> list[Glyph]:
    """The first glyphs, while they stand within `reach` above the bar, or below it if that is negative."""

    def is_beside(glyph: Glyph) -> bool:
        is_within = bar.left - 1 < glyph.left and (glyph.left + glyph.right) / 2 < bar.right
        return is_within and 0 < (glyph.baseline - bar.height) / reach < 1

    return list(takewhile(is_beside, glyphs))
