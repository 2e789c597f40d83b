"""Gather a listing's procedures into queries."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from beryllium_lsp.pseudocode.meaning.lowering import lower
from beryllium_lsp.pseudocode.syntax.headers import parameter_names
from beryllium_lsp.pseudocode.syntax.tokens import words
from beryllium_lsp.pseudocode.syntax.tree import ASIDES, Node, Role, walk_nodes
from beryllium_lsp.pseudocode.text import Listing
from beryllium_lsp.steps.expressions import Call, Method, walk
from beryllium_lsp.steps.procedures import Procedure, Query, walk_steps

_MOST_HELPERS = 4
_MOST_DECLARATIONS = 5


@dataclass(slots=True)
class Unit:
    """A procedure, with what the listing says about it."""

    procedure: Procedure
    listing: Listing
    heading: int = 0  # units under one caption or `Algorithm` line share this line number
    title: str = ""
    notes: list[str] = field(default_factory=list)
    line: int = 0  # where its caption or notes start


def units_of(tree: Sequence[Node], listing: Listing) -> list[Unit]:
    units: list[Unit] = []
    caption = listing.caption
    heading = start = listing.line if caption else 0
    loose: list[Node] = []  # asides, and statements outside any procedure

    def take(header: Node | None, block: Sequence[Node]) -> None:
        nonlocal start
        name, parameters = (header.name, parameter_names(header.tokens)) if header else _named_by(caption)
        steps = lower(block, parameters)
        if not steps:
            if header:  # a procedure with no steps is only words
                said = [words(header.whole), *(f"{_said_by(n)} {n.comment}" for n in walk_nodes(block))]
                loose.append(Node(Role.COMMENT, header.line, header.indent, comment=" ".join(said)))
            return
        nodes = [*loose, header, *walk_nodes(block)] if header else list(walk_nodes(block))
        code = [node for node in nodes if node.role not in ASIDES]
        first, last = min(node.line for node in code), max(node.end_line for node in code)
        procedure = Procedure(name, header.line if header else first, last, steps, parameters)
        notes = [
            text for node in nodes for text in (_said_by(node), node.comment) if text not in ("", caption)
        ]
        title = _named_by(caption)[0] or caption or name or listing.topic
        units.append(Unit(procedure, listing, heading, title, notes, min(start or first, first)))
        loose.clear()
        start = 0

    for node in _hoist(tree):
        if node.role in (Role.CAPTION, Role.HEADER):
            take(None, list(loose))
        if node.role is Role.CAPTION or (node.role is Role.HEADER and node.keyword == "algorithm"):
            if not start or not caption:
                heading, start, caption = node.line, node.line, ""
            caption = caption or node.name
        if node.role is Role.HEADER:
            take(node, node.body)
        else:
            loose.append(node)
    take(None, list(loose))
    return units


def _said_by(node: Node) -> str:
    if node.role in (Role.GROUP, Role.LABEL):
        return words(node.tokens)
    return node.name * (node.role in (Role.NOTE, Role.CAPTION))


def _named_by(caption: str) -> tuple[str, list[str]]:
    """A caption such as `Euclid(a, b)` is the header of the statements under it."""
    signature = re.fullmatch(
        r"([\w.*-]+(?=\(|$| \((?:\w\w?|\w+(?:, ?[^\s,]+)+)\))|[\w .*'/-]*\w(?=\()) ?(?:\(([^()]*)\))?",
        caption,
    )
    return (
        (signature[1], re.findall(r"(?:^|,)\s*([^\W\d](?:\w*[^\W_])?)", signature[2] or ""))
        if signature
        else ("", [])
    )


def _hoist(block: Sequence[Node]) -> list[Node]:
    """The top-level nodes, each followed by the procedures declared inside it."""
    return [
        inner
        for node in block
        for inner in (node, *(n for n in walk_nodes(node.body) if n.role is Role.HEADER))
    ]


def gather(units: Sequence[Unit]) -> list[tuple[Query, list[Listing]]]:
    """Units joined by calls, or standing under one heading, are one query. Each comes with its listings."""
    named: dict[str, list[int]] = {}
    for at, unit in enumerate(units):
        named.setdefault(_key(unit.procedure.name), []).append(at)
    callees = [
        [
            min(named[name], key=lambda other: abs(other - at))
            for name in _called(unit.procedure)
            if name in named
        ]
        for at, unit in enumerate(units)
    ]
    served = {
        at: _served(units, at) for at, unit in enumerate(units) if not callees[at] and _only_declares(unit)
    }
    groups = list(range(len(units)))

    def find(at: int) -> int:
        while groups[at] != at:
            groups[at] = groups[groups[at]]
            at = groups[at]
        return at

    for at, unit in enumerate(units):
        shares_heading = at > 0 and unit.heading and unit.heading == units[at - 1].heading
        for other in callees[at] + [at - 1] * bool(shares_heading) + served.get(at, []):
            first, second = sorted((find(at), find(other)))
            groups[second] = first
    members: dict[int, list[int]] = {}
    for at in range(len(units)):
        members.setdefault(find(at), []).append(at)
    called = {other for at, others in enumerate(callees) for other in others if other != at}
    called |= {at for at, others in served.items() if others}
    led = [[units[at] for at in _led(group, called)] for group in members.values()]
    return [
        (_query(group), list({id(unit.listing): unit.listing for unit in group}.values())) for group in led
    ]


def with_helpers(queries: Sequence[Query], homes: Sequence[Listing]) -> list[Query]:
    """Each with the procedures that it calls from other listings of its file."""
    named: dict[tuple[int, str], list[Procedure]] = {}
    for query, home in zip(queries, homes, strict=True):
        for procedure in query.procedures:
            named.setdefault((id(home.origin), _key(procedure.name)), []).append(procedure)
    helped = []
    for query, home in zip(queries, homes, strict=True):
        own = {_key(procedure.name) for procedure in query.procedures}
        called = dict.fromkeys(name for each in query.procedures for name in _called(each) if name not in own)
        # Several procedures of one name are variants, and the call does not say which it means.
        found = [named[key] for name in called if (key := (id(home.origin), name)) in named]
        helpers = [procedures[0] for procedures in found if len(procedures) == 1][:_MOST_HELPERS]
        helped.append(replace(query, procedures=[*query.procedures, *helpers]))
    return helped


def led_by(query: Query, line: int) -> Query:
    """The query for the procedure at a line, with those that it calls."""
    leader = next((each for each in query.procedures if each.line <= line <= each.end_line), None)
    if leader is None or leader is query.procedures[0]:
        return query
    called = _called(leader)
    helpers = [each for each in query.procedures if each is not leader and _key(each.name) in called]
    return replace(
        query,
        procedures=[leader, *helpers],
        line=leader.line,
        end_line=leader.end_line,
        title=leader.name or query.title,
        diagnostics=[each for each in query.diagnostics if leader.line <= each.line <= leader.end_line],
        unread_lines=[each for each in query.unread_lines if leader.line <= each <= leader.end_line],
    )


def _only_declares(unit: Unit) -> bool:
    """Constants or a stray line beside a listing's procedures are no algorithm of their own."""
    body = unit.procedure.body
    return not unit.procedure.name and len(body) <= _MOST_DECLARATIONS and not any(step.body for step in body)


def _served(units: Sequence[Unit], at: int) -> list[int]:
    beside = (other for other in (at + 1, at - 1) if 0 <= other < len(units))
    return [
        other for other in beside if units[other].listing is units[at].listing and units[other].procedure.name
    ][:1]


def _led(group: list[int], called: set[int]) -> list[int]:
    leader = next((at for at in group if at not in called), group[0])
    return [leader, *(at for at in group if at != leader)]


def _query(units: Sequence[Unit]) -> Query:
    procedures = [unit.procedure for unit in units]
    title = units[0].title or next((procedure.name for procedure in procedures if procedure.name), "")
    notes = "\n".join(note for unit in units for note in unit.notes)
    first, last = min(unit.line for unit in units), max(procedure.end_line for procedure in procedures)
    return Query(procedures, first, last, title, notes)


def _called(procedure: Procedure) -> list[str]:
    parts = [part for step in walk_steps(procedure.body) for part in (step.value, step.target)]
    names = [node.name for part in parts for node in walk(part) if isinstance(node, Call | Method)]
    return [key for key in dict.fromkeys(map(_key, names)) if key]


def _key(name: str) -> str:
    return "".join(filter(str.isalnum, name)).lower()
