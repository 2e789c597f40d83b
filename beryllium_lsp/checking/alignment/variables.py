"""Which of the code's terms stands for each of the listing's, by the votes of the steps that are located."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property, lru_cache
from typing import TypeAlias

from beryllium_lsp.checking.form.nodes import Node, Routine, plain_name
from beryllium_lsp.steps.expressions import Expr, Variable
from beryllium_lsp.steps.identifiers import split_name

Pair: TypeAlias = tuple[Expr, Expr]  # the listing's term, and the code's
Place: TypeAlias = tuple[Routine, Routine]
Votes: TypeAlias = dict[Node, float]

_UNKNOWN = 0.72  # how well two variables fit when nothing speaks for or against them


class Variables:
    def __init__(self, votes: Iterable[tuple[Node, Node, Iterable[Pair], float]]) -> None:
        """Each vote is a step, its statement, the terms that it pairs, and a weight."""
        self._votes: dict[Place, dict[Pair, Votes]] = defaultdict(lambda: defaultdict(dict))
        self._anywhere: dict[Pair, Votes] = defaultdict(dict)
        for step, node, pairs, weight in votes:
            place = step.routine, node.routine
            for pair in pairs:
                self._votes[place][pair][step] = weight
                self._anywhere[_at_source(place, pair)][step] = weight
        self._rivals: dict[tuple[Place, Pair], list[Votes]] = {}

    def voters(self, place: Place, pair: Pair) -> Votes:
        """The steps that pair these terms, here or under other names in a caller or a helper."""
        return self._anywhere.get(_at_source(place, pair), {})

    def fit(self, step: Node, place: Place, pair: Pair) -> float:
        """How well two terms fit by their names and by what the other steps say: about 0.3 to 1.1."""
        if (place, pair) not in self._rivals:
            rivals = (votes for other, votes in self._votes[place].items() if clash(place, pair, other))
            self._rivals[place, pair] = list(rivals)
        support = _weight(self.voters(place, pair), step)
        against = max((_weight(votes, step) for votes in self._rivals[place, pair]), default=0.0)
        return (
            _UNKNOWN + _namesakes(place, pair) + (0.33 * support - 0.45 * against) / (support + against + 0.4)
        )

    @cached_property
    def _mappings(self) -> dict[Place, dict[Expr, Expr]]:
        return {place: self._elect(place) for place in list(self._votes)}

    def mapping(self, place: Place) -> dict[Expr, Expr]:
        return self._mappings.get(place, {})

    def images(self, routine: Routine, term: Expr) -> set[Expr]:
        """What stands for a term in any of the code's routines. A global is the same in all the listing's."""
        is_global = term not in routine.assigned and term not in routine.parameters
        shared = (terms for (ours, _), terms in self._mappings.items() if ours is routine or is_global)
        return {terms[term] for terms in shared if term in terms}

    def _elect(self, place: Place) -> dict[Expr, Expr]:
        def standing(pair: Pair) -> float:
            own, anywhere = sum(self._votes[place][pair].values()), sum(self.voters(place, pair).values())
            return (own + 0.4 * anywhere) * (1 if pair[0].tag == pair[1].tag else 0.8) + _namesakes(
                place, pair
            )

        elected: list[Pair] = []
        for pair in sorted(self._votes[place], key=standing, reverse=True):
            if not any(clash(place, pair, other) for other in elected):
                elected.append(pair)
        return dict(elected)


def clash(place: Place, pair: Pair, other: Pair) -> bool:
    """Whether two pairs cannot both hold."""
    if pair[0] == other[0]:
        return pair[1] != other[1]
    return pair[1] == other[1] and place[0].overlap(pair[0], other[0])


def _at_source(place: Place, pair: Pair) -> Pair:
    return place[0].aliases.get(pair[0], pair[0]), place[1].aliases.get(pair[1], pair[1])


def _weight(votes: Votes, without: Node) -> float:
    return sum(votes.values()) - votes.get(without, 0.0)


def _namesakes(place: Place, pair: Pair) -> float:
    ours, theirs = pair
    if not (isinstance(ours, Variable) and isinstance(theirs, Variable)):
        return 0.0
    return _alike_names(ours, theirs) or 0.05 * (
        pair in zip(place[0].parameters, place[1].parameters, strict=False)
    )


@lru_cache(maxsize=1 << 12)
def _alike_names(ours: Variable, theirs: Variable) -> float:
    our_words, their_words = split_name(plain_name(ours)), split_name(plain_name(theirs))
    is_long = len(plain_name(ours)) > 2
    if our_words == their_words:
        return 0.22 if is_long else 0.08
    return 0.15 if is_long and not set(our_words).isdisjoint(their_words) else 0.0
