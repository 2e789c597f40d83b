"""Powers of two, shifts and masks with one spelling. Operands are already normal.

Standards write `x / 128` and `x mod 2^n` where code shifts and masks. A mask is a remainder; a factor of up
to 256 is arithmetic, and a greater or unknown one is a shift.
"""

from __future__ import annotations

from beryllium_lsp.steps.expressions import ONE, Binary, BinaryOperator, Expr, Number, Unary

_MAX_FACTOR_BITS = 8
_WORD_BITS = (32, 64)
_POWERS: dict[int, Expr] = {bits: Number(str(2**bits)) for bits in range(65)}
_EXPONENTS: dict[Expr, Expr] = {power: Number(str(bits)) for bits, power in _POWERS.items() if bits}
_MASKS: dict[Expr, Expr] = {Number(str(2**bits - 1)): power for bits, power in _POWERS.items() if bits}
_FOLDED = {exponent: power for power, exponent in _EXPONENTS.items()}
_FACTORS = frozenset(_POWERS[bits] for bits in range(1, _MAX_FACTOR_BITS + 1))
_WORD_SIZES = frozenset(_POWERS[bits] for bits in _WORD_BITS)


def power_of_two(exponent: Expr) -> Expr:
    return _FOLDED.get(exponent) or Binary("<<", ONE, exponent)


def _exponent(power: Expr) -> Expr | None:
    if type(power) is Binary and power.operator == "<<" and power.left == ONE:
        return power.right
    return _EXPONENTS.get(power)


def shifted(operator: BinaryOperator, value: Expr, bits: Expr) -> Expr:
    if operator == "<<" and value == ONE:
        return power_of_two(bits)
    if (factor := _FOLDED.get(bits)) in _FACTORS:
        return Binary("*" if operator == "<<" else "/", value, factor)
    return Binary(operator, value, bits)


def scaled(operator: BinaryOperator, value: Expr, factor: Expr) -> Expr:
    """`value * factor` or `value / factor`."""
    if (bits := _exponent(factor)) and factor not in _FACTORS:
        return Binary("<<" if operator == "*" else ">>", value, bits)
    if (
        operator == "*"
        and type(value) is Binary
        and type(factor) is not Number
        and (bits := _exponent(value))
    ):
        return Binary("<<", factor, bits)
    return Binary(operator, value, factor)


def remainder(value: Expr, modulus: Expr) -> Expr:
    """Whether a sum wraps around at the end of a word is a matter of the language."""
    return value if modulus in _WORD_SIZES else Binary("%", value, modulus)


def masked(left: Expr, right: Expr) -> Expr:
    for value, mask in ((left, right), (right, left)):
        if modulus := _MASKS.get(mask):
            return remainder(value, modulus)
        match mask:
            case Binary("-", power, Number("1")) if _exponent(power):
                return Binary("%", value, power)
    match right:
        case Unary("not", mask):  # Rust's spelling
            right = Unary("~", mask)
    return Binary("&", left, right)


def rotated(value: Expr, left: Expr, right: Expr) -> Expr:
    """The bits that leave at one end enter at the other. These stay shifts, however small."""
    return Binary("|", Binary("<<", value, left), Binary(">>", value, right))


def as_rotation(first: Expr, second: Expr) -> Expr | None:
    """The rotation, if these are its two halves."""
    if type(first) is not Binary or type(second) is not Binary or first.left != second.left:
        return None
    if first.operator in ("*", "/") and second.operator in ("*", "/"):
        return None
    for up, down in ((first, second), (second, first)):
        if (left := _shift(up, "<<", "*")) and (right := _shift(down, ">>", "/")):
            return rotated(first.left, left, right)
    return None


def _shift(value: Binary, shift: str, scaling: str) -> Expr | None:
    return (
        value.right
        if value.operator == shift
        else _EXPONENTS.get(value.right)
        if value.operator == scaling
        else None
    )


def are_disjoint(high: Expr, low: Expr) -> bool:
    """Whether `high | low` packs two fields, and so is their sum: `x << 8 | byte`, `128 | x & 127`."""
    match high, low:
        case Binary("<<", value), _:
            return value != ONE  # which sets a flag
        case Binary("*", _, factor), _:
            return factor in _FACTORS
        case Binary("+", first, second), _:
            return are_disjoint(second, low) or are_disjoint(first, low)
        case Number(), Binary("%", _, modulus):
            return high == modulus
    return False
