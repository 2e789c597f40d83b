"""Library calls that stand for a formula: array, BLAS, bit and byte-string routines."""

from __future__ import annotations

import ast
from collections.abc import Callable, Mapping, Sequence
from functools import cache, lru_cache
from typing import NamedTuple

from beryllium_lsp.steps.expressions import ABSENT, BinaryOperator, Expr, Number, Tuple, Unary
from beryllium_lsp.steps.identifiers import split_name
from beryllium_lsp.steps.normalise.algebra import as_test, binary, choice, element, repeated, sliced, store

# Names, in lower case and without separators, and their rules. A rule is `operands -> meaning`, in Python's
# syntax. A method's receiver is its first operand, and the number of operands picks the rule.
_FORMULAS = {
    "square sqr squared": ["x -> x * x"],
    "pow power powi powf powm": ["x, n -> x ** n", "x, n, m -> x ** n % m"],
    "modpow powmod": ["x, n, m -> x ** n % m"],
    "exp2": ["n -> 2 ** n"],
    "inv inverse reciprocal recip": ["x -> x ** -1"],
    "rsqrt": ["x -> 1 / sqrt(x)"],
    "divmod divrem divmodfloor": ["a, b -> (a / b, a % b)"],
    "fma muladd": ["a, b, c -> a * b + c"],
    "clip clamp clipbyvalue": ["x, low, high -> min(max(x, low), high)"],
    "clampmin": ["x, low -> max(x, low)"],
    "clampmax": ["x, high -> min(x, high)"],
    "where ifelse": ["test, a, b -> a if test else b"],
    "testbit": ["x, n -> (x >> n) % 2"],
    "iseven even": ["x -> x % 2 == 0"],
    "isodd odd": ["x -> x % 2 != 0"],
    "iszero": ["x -> x == 0"],
    # Vectors and matrices.
    "mapmultiply scalarmultiply ebemultiply cwiseproduct arraytimes pointwisemultiply hadamard operate "
    "transposetimes timestranspose scalarproduct dotprod mm bmm": ["a, b -> a * b"],
    "premultiply": ["a, b -> b * a"],
    "mapdivide ebedivide cwisequotient arrayrightdivide truedivide": ["a, b -> a / b"],
    "mapadd scalaradd": ["a, b -> a + b"],
    "mapsubtract": ["a, b -> a - b"],
    "scale": ["x, a -> x *= a"],
    "addscaled plustimes": ["x, a, b -> x += a * b"],
    "subscaled minustimes": ["x, a, b -> x -= a * b"],
    "addscaledto addscaledvec": ["z, x, a, y -> z = x + a * y"],
    "addcmul": ["x, a, b -> x + a * b", "x, a, b, c -> x + c * a * b"],
    "addcdiv": ["x, a, b -> x + a / b", "x, a, b, c -> x + c * a / b"],
    "lerp": ["x, y, t -> (1 - t) * x + t * y"],
    "combine": ["x, a, b, y -> a * x + b * y"],
    "mult": ["A, x, y -> y = A * x"],
    "transmult": ["A, x, y -> y = A * x"],
    "multadd transmultadd": ["A, x, y -> y += A * x", "A, a, x, y -> y += a * A * x"],
    "squarednorm normsquared lengthsquared sqnorm": ["x -> x * x"],
    "normalized unitvector": ["x -> x / norm(x)"],
    "cwiseabs": ["x -> abs(x)"],
    "cwisesqrt": ["x -> sqrt(x)"],
    "cwisemin": ["a, b -> min(a, b)"],
    "cwisemax": ["a, b -> max(a, b)"],
    "row col getrow getcol getcolumn getrowvector getcolumnvector rowm colm": ["A, i -> A[i]"],
    "setrow setcol setcolumn setrowvector setcolumnvector": ["A, i, x -> A[i] = x"],
    "rows cols nrows ncols numrows numcols numcolumns numel": ["A -> length(A)"],
    "getdimension getrowdimension getcolumndimension": ["A -> length(A)"],
    "zeroslike": ["x -> [0] * length(x)"],
    "oneslike": ["x -> [1] * length(x)"],
    "full": ["size, item -> [item] * size"],
    "setzero": ["x -> x = [0] * length(x)"],
    # Strings of bytes or characters.
    "slice subarray substring sublist subsequence copyofrange": ["s, i -> s[i:]", "s, i, j -> s[i:j]"],
    "substr": ["s, i -> s[i:]", "s, i, n -> s[i : i + n]"],
    "extend extendfromslice pushstr addall": ["s, t -> s += t"],
    "memcpy memmove": ["s, t, _ -> s = t"],
    "copyfromslice clonefromslice": ["s, t -> s = t"],
    "copyto": ["t, s -> s = t"],
    "arraycopy": ["t, j, s, i, _ -> s[i:] = t[j:]"],
}
# These take a letter for the type of number, and any prefix: `cblas_daxpy`.
_BLAS = {
    "axpy": ["a, x, y -> y += a * x", "_, a, x, y -> y += a * x", "_, a, x, _, y, _ -> y += a * x"],
    "axpby": ["a, x, b, y -> y = a * x + b * y", "_, a, x, _, b, y, _ -> y = a * x + b * y"],
    "scal": ["a, x -> x *= a", "_, a, x, _ -> x *= a"],
    "copy": ["_, x, _, y, _ -> y = x"],
    "dot": ["x, y -> x * y", "_, x, _, y, _ -> x * y"],
    "nrm2": ["x -> norm(x)", "_, x, _ -> norm(x)"],
    "ger": ["_, _, a, x, _, y, _, A, _ -> A += a * x * y", "_, _, _, a, x, _, y, _, A, _ -> A += a * x * y"],
    "gemv": [
        "_, a, A, x, b, y -> y = a * A * x + b * y",
        "_, _, _, a, A, _, x, _, b, y, _ -> y = a * A * x + b * y",
        "_, _, _, _, a, A, _, x, _, b, y, _ -> y = a * A * x + b * y",
    ],
    "gemm": [
        "_, _, a, A, B, b, C -> C = a * A * B + b * C",
        "_, _, _, _, _, a, A, _, B, _, b, C, _ -> C = a * A * B + b * C",
        "_, _, _, _, _, _, a, A, _, B, _, b, C, _ -> C = a * A * B + b * C",
    ],
}
_RULES = {name: rules for names, rules in _FORMULAS.items() for name in names.split()}
_BLAS_RULES = {letter + name: rules for name, rules in _BLAS.items() for letter in ("", *"sdcz")}
NAMES = (*_RULES, *_BLAS_RULES)
_OPERATORS: dict[type[ast.AST], BinaryOperator] = {
    ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.Mod: "%", ast.Pow: "**",
    ast.RShift: ">>", ast.Eq: "==", ast.NotEq: "!=",
}  # fmt: skip

# Gives a plain call its normal form.
Caller = Callable[[str, list[Expr]], Expr]


class Rule(NamedTuple):
    operands: Sequence[str]
    meaning: ast.AST

    def applied(self, operands: Sequence[Expr], call: Caller) -> Expr:
        return _built(self.meaning, dict(zip(self.operands, operands, strict=True)), call)


@lru_cache(maxsize=1 << 16)
def rules_for(name: str) -> Mapping[int, Rule]:
    """By the number of operands."""
    words = split_name(name)
    whole = "".join(words)
    unprefixed = name.strip("_").rpartition("_")[2].lower()
    rules = _RULES.get(whole) or _BLAS_RULES.get(unprefixed) or []
    return {len(rule.operands): rule for rule in map(_parsed, rules)}


def is_blas(name: str) -> bool:
    return name.lower() in _BLAS_RULES


@cache
def _parsed(rule: str) -> Rule:
    operands, meaning = rule.split(" -> ")
    return Rule(operands.split(", "), ast.parse(meaning).body[0])


def _built(meaning: ast.AST, operands: Mapping[str, Expr], call: Caller) -> Expr:
    def built(node: ast.AST | None) -> Expr:
        match node:
            case ast.Name(name):
                return operands[name]
            case ast.BinOp(ast.List([item]), ast.Mult(), size):
                return repeated(built(item), built(size))
            case ast.BinOp(left, operator, right):
                return binary(_OPERATORS[type(operator)], built(left), built(right))
            case ast.Expr(value):
                return built(value)
            case ast.Assign([target], value):
                return store(built(target), built(value))
            case ast.AugAssign(target, operator, value):
                return store(built(target), binary(_OPERATORS[type(operator)], built(target), built(value)))
            case ast.Constant(number):
                return Number(str(number))
            case ast.Call(ast.Name(name), arguments):
                return call(name, [built(argument) for argument in arguments])
            case ast.Subscript(base, ast.Slice(first, last)):
                return sliced(built(base), built(first), built(last))
            case ast.Subscript(base, position):
                return element(built(base), built(position))
            case ast.Compare(left, [comparison], [right]):
                return binary(_OPERATORS[type(comparison)], built(left), built(right))
            case ast.Tuple(items):
                return Tuple(tuple(map(built, items)))
            case ast.UnaryOp(ast.USub(), operand):
                return Unary("neg", built(operand))
            case ast.IfExp(test, then, otherwise):
                return choice(as_test(built(test)), built(then), built(otherwise))
            case None:
                return ABSENT
        raise AssertionError(f"a formula may not hold {ast.dump(node)}")

    return built(meaning)
