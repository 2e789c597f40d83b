"""Where the code counts from. Each variable and array has its own shift, so `1..n` can equal `0..n-1`."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice

from beryllium_lsp.checking.form.nodes import Routine
from beryllium_lsp.checking.form.trees import OPPOSITE, root, tags
from beryllium_lsp.checking.meaning.translation import Shifted, Shifts, Translation, is_known, key_of
from beryllium_lsp.steps.expressions import ABSENT, Binary, Expr, Index, Operation, Variable, walk

# In steps made equal. A shift that explains only one step would explain away any error in a bound or a
# subscript, so that of an array or a size must explain two. A local variable's shift has to hold both where
# it is set and where it is used.
_LOCAL, _BOUNDARY, _ARRAY, _SIZE = 0.45, 0.7, 1.1, 1.2
COUNT_FROM_ONE = frozenset({"fortran", "julia", "matlab"})
_STARTS, _ROUNDS, _TRIED_OUT = 2, 3, 4


class Counting:
    """Finds the shifts under which most steps are equal."""

    def __init__(self, translations: Sequence[Translation]) -> None:
        # A step with an unknown term is unequal under any shift. Each form also notes the shifts it needs.
        comparable = [each for each in translations if sum(is_known(ours) for ours, _ in each.sides({}))]
        self._costs: dict[Shifted, float] = {}
        for routine in comparable[0].listing.routines if comparable else ():
            self._costs |= {
                key_of(comparable[0].listing, *key): cost for key, cost in _costs(routine).items()
            }
        self._asked = {each: [key for key in each.shifted if key in self._costs] for each in comparable}
        self._askers: dict[Shifted, list[Translation]] = {}
        for each, keys in self._asked.items():
            for key in keys:
                self._askers.setdefault(key, []).append(each)
        self._equalities: dict[tuple[Translation, tuple[int, ...]], bool] = {}
        self.convention: Shifts = {}  # the plain way of counting that the shifts depart from
        self.shifts = self._best()

    def _best(self) -> Shifts:
        everyone = list(self._asked)
        if self._equal(everyone, {}) == len(everyone):
            return {}
        # The listing counts as the code does; from 1; from 1, with positions among its parameters;
        # or from 1 only in the arrays that it is given, with or without their counters.
        groups = [
            tuple(key for key in self._askers if self._costs[key] in kinds)
            for kinds in ((), (_LOCAL, _ARRAY), (_LOCAL, _ARRAY, _BOUNDARY))
        ]
        # Where there is no array, only a `for` has a base to count from.
        groups = [tuple(key for key in keys if _follows_the_base(*key)) for keys in groups]
        given = tuple(key for key in self._askers if key[1].tag == "index" and not _is_written(*key))
        groups += [given, given + tuple(key for key in self._askers if _runs_over(*key, given))]
        amount = -1 if everyone[0].node.routine.language in COUNT_FROM_ONE else 1  # the other way round
        starts = [dict.fromkeys(keys, amount) for keys in dict.fromkeys(groups)]
        starts.sort(key=lambda start: -self._equal(everyone, start))
        if self._equal(everyone, starts[0]) == len(everyone):
            return starts[0]
        found = [
            (*self._searched(start), start) for start in starts if not start or start in starts[:_STARTS]
        ]
        _, shifts, self.convention = max(found, key=lambda each: each[0])
        return shifts

    def _searched(self, start: Shifts) -> tuple[float, Shifts]:
        """A shift that mends one step may break another, which a second shift mends: so each is tried out."""
        best = self._improved(start, start)
        for key, amount in islice(self._mending(best[1]), _TRIED_OUT):
            best = max(best, self._improved(start, {**best[1], key: amount}, key), key=_worth)
        return best

    def _mending(self, shifts: Shifts) -> Iterator[tuple[Shifted, int]]:
        for key, among in self._askers.items():
            unequal = [each for each in among if not self._equal([each], shifts)]
            for amount in self._amounts(key):
                if self._equal(unequal, {**shifts, key: amount}):
                    yield key, amount

    def _improved(self, start: Shifts, first: Shifts, held: Shifted | None = None) -> tuple[float, Shifts]:
        shifts = dict(first)
        for _ in range(_ROUNDS):
            before = dict(shifts)
            for key, among in self._askers.items():
                if key != held and self._equal(among, shifts) < len(among):
                    worth = {
                        amount: self._equal(among, shifts | {key: amount})
                        - self._costs[key] * (amount != start.get(key, 0))
                        for amount in (shifts.get(key, 0), *self._amounts(key))
                    }
                    shifts[key] = max(worth, key=worth.__getitem__)
            if shifts == before:
                break
        cost = sum(self._costs[key] for key, amount in shifts.items() if amount != start.get(key, 0))
        return self._equal(list(self._asked), shifts) - cost - 0.2 * bool(start), shifts

    def _amounts(self, key: Shifted) -> tuple[int, ...]:
        return (0, 1, -1, 2) if self._costs[key] == _LOCAL else (0, 1, -1)

    def _equal(self, among: Sequence[Translation], shifts: Shifts) -> int:
        count = 0
        for each in among:
            case = each, tuple([shifts.get(key, 0) for key in self._asked[each]])
            if case not in self._equalities:
                self._equalities[case] = each.equal_sides(shifts) is not None
            count += self._equalities[case]
        return count


def _worth(found: tuple[float, Shifts]) -> float:
    return found[0]


def _follows_the_base(routine: Routine, term: Expr) -> bool:
    is_indexed = any("index" in tags(node.value) | tags(node.target) for node in routine.nodes)
    return is_indexed or "@" in term.label or term in routine.parameters


def _runs_over(routine: Routine, counter: Expr, arrays: Sequence[Shifted]) -> bool:
    lookups = {Index(root(array), counter) for _, array in arrays}
    trees = (
        tree for node in routine.nodes if counter in node.variables for tree in (node.target, node.value)
    )
    return any(part in lookups for tree in trees for part in walk(tree))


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
