"""Where the code counts from. Each variable and array has its own shift, so `1..n` can equal `0..n-1`."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache

from beryllium_lsp.checking.form.nodes import Routine
from beryllium_lsp.checking.form.trees import OPPOSITE, root
from beryllium_lsp.checking.meaning.translation import Shifted, Shifts, Translation
from beryllium_lsp.steps.expressions import ABSENT, Binary, Expr, Index, Operation, Variable, walk

# In steps made equal. A shift that explains only one step would explain away any error in a bound, so a
# size must explain two. A local variable's shift has to hold both where it is set and where it is used.
_LOCAL, _ARRAY, _BOUNDARY, _SIZE = 0.45, 0.6, 0.7, 1.2
_ROUNDS = 3


def best_shifts(translations: Sequence[Translation]) -> Shifts:
    unequal = [each for each in translations if not each.equal_sides({})]
    costs: dict[Shifted, float] = {}
    for routine in dict.fromkeys(each.step.routine for each in unequal):
        costs |= _costs(routine)
    for each in translations:
        for _ in each.sides({}):
            pass  # every form says which shifts it asks for
    asked = {each: [key for key in each.shifted if key in costs] for each in translations}
    askers: dict[Shifted, list[Translation]] = {}
    for each, keys in asked.items():
        for key in keys:
            askers.setdefault(key, []).append(each)

    @cache
    def is_equal(translation: Translation, amounts: tuple[int, ...]) -> bool:
        if not any(amounts):
            return translation not in unequal
        return translation.equal_sides(dict(zip(asked[translation], amounts, strict=True))) is not None

    def equal(among: Sequence[Translation], shifts: Shifts) -> int:
        return sum(is_equal(each, tuple(shifts.get(key, 0) for key in asked[each])) for each in among)

    def improved(start: dict[Shifted, int]) -> tuple[float, Shifts]:
        shifts = dict(start)

        def worth(key: Shifted, amount: int) -> float:
            return equal(askers[key], shifts | {key: amount}) - costs[key] * (amount != start.get(key, 0))

        for _ in range(_ROUNDS):
            before = dict(shifts)
            for key, among in askers.items():
                if equal(among, shifts) < len(among):
                    shifts[key] = max((shifts.get(key, 0), 0, 1, -1), key=lambda amount: worth(key, amount))
            if shifts == before:
                break
        cost = sum(costs[key] for key, amount in shifts.items() if amount != start.get(key, 0))
        return equal(translations, shifts) - cost - 0.2 * bool(start), shifts

    # The listing counts as the code does; from 1; or from 1, with positions among its parameters.
    starts = dict.fromkeys(
        tuple(key for key in askers if costs[key] <= most) for most in (0, _ARRAY, _BOUNDARY)
    )
    read_only = tuple(key for key in askers if key[1].tag == "index" and not _is_written(*key))
    starts[read_only] = None  # or only its inputs count from 1
    return max((improved(dict.fromkeys(keys, 1)) for keys in starts), key=lambda found: found[0])[1]


def _is_written(routine: Routine, array: Expr) -> bool:
    return any(root(array) in node.written for node in routine.nodes)


def _summands(tree: Expr) -> set[Expr]:
    """The variables of a sum, or of a mean."""
    match tree:
        case Variable():
            return {tree}
        case Binary("+" | "-", left, right) | Operation("random" | "min" | "max", (left, right)):
            return _summands(left) | _summands(right)
        case Binary("/" | "//" | "*", left, right):
            return _summands(left) if not right.operands and right.tag == "num" else set()
    return set()


def _costs(routine: Routine) -> dict[Shifted, float]:
    """What may be shifted in a procedure: its counters and positions, its arrays, and their bounds."""
    parts = [part for node in routine.nodes for tree in (node.target, node.value) for part in walk(tree)]
    lookups = [part for part in parts if isinstance(part, Index) and not part.is_field]
    counted = {name for part in parts if part.tag in ("+", "-") for name in _summands(part)}
    positions = {name for part in lookups for name in _summands(part.position)}
    positions |= {
        node.update.target for node in routine.nodes if node.update and node.update.value.tag in "+-"
    }
    positions |= {name for name in routine.parameters if name in counted}
    assignments = [
        node for node in routine.nodes if node.head == "assign" and isinstance(node.target, Variable)
    ]
    for _ in range(2):
        for node in assignments:
            if node.target in positions or node.value.tag == "random":
                positions |= {node.target, *_summands(node.value)}
    positions -= routine.items
    compared = [
        _summands(part.operands[0]) | _summands(part.operands[1]) for part in parts if part.tag in OPPOSITE
    ]
    bounds = {name for names in compared if not names.isdisjoint(positions) for name in names}
    costs = dict.fromkeys(sorted(bounds - routine.items, key=lambda name: name.label), _SIZE)
    for name in sorted(positions, key=lambda name: name.label):
        costs[name] = (
            _BOUNDARY if name in routine.parameters else _LOCAL if name in routine.assigned else _SIZE
        )
    for part in lookups:
        if not positions.isdisjoint(_summands(part.position)):
            costs[Index(root(part), ABSENT)] = _ARRAY
    return {(routine, term): cost for term, cost in costs.items()}
