"""The procedures on one side of a comparison, as one sequence in which a helper follows its first call."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from beryllium_lsp.checking.form.declarations import with_declarations
from beryllium_lsp.checking.form.flattening import routine_of
from beryllium_lsp.checking.form.nodes import Form, Node, Routine
from beryllium_lsp.checking.form.trees import size, substituted, tags
from beryllium_lsp.search.results import Fragment
from beryllium_lsp.steps.expressions import Call, Expr, Method, Variable, walk
from beryllium_lsp.steps.procedures import Procedure, Query, SourceFile, walk_steps

CONSTRUCTORS = frozenset({"new", "__init__", "constructor"})
# The code around a match is read only so far, to keep a check quick.
_MOST_ASIDES, _MOST_ASIDE_LINES, _MOST_CALLERS = 10, 250, 2
NEAREST_CALLERS = 12  # so many neighbouring functions are looked at for a call
_REACH = 150  # lines
_LARGEST_FORMULA = 30


@dataclass(frozen=True, slots=True)
class Source:
    file: SourceFile
    lines: Sequence[str]


@dataclass(frozen=True, slots=True)
class Program:
    routines: Sequence[Routine]
    nodes: Sequence[Node]
    by_name: Mapping[str, Routine]


def listing_of(query: Query) -> Program:
    own = frozenset(procedure.name for procedure in query.procedures)
    return _program([routine_of(procedure, own) for procedure in query.procedures])


def code_of(fragments: Sequence[Fragment], sources: Mapping[str, Source]) -> Program:
    """The matched procedures, and those in the first one's file that may do steps for them."""
    files = {path: source.file for path, source in sources.items()}
    matched: list[tuple[str, Procedure]] = []
    extents: list[Fragment] = []
    for fragment in fragments:
        procedure = _procedure_at(fragment, files[fragment.path]) if fragment.path in files else None
        if procedure and all(procedure is not other for _, other in matched):
            matched.append((fragment.path, procedure))
            extents.append(fragment)
    if not matched:
        return _program([])
    path = matched[0][0]
    own = frozenset(procedure.name for _, procedure in matched)

    def routine(path: str, procedure: Procedure) -> Routine:
        if files[path].language in ("cpp", "cuda"):
            procedure = with_declarations(procedure, sources[path].lines)
        return routine_of(procedure, own, path, files[path].language)

    routines = [
        routine(at, _trimmed(each, extent)) for (at, each), extent in zip(matched, extents, strict=True)
    ]
    routines[0].lines = range(fragments[0].start_line, fragments[0].end_line + 1)
    for procedure in _asides([procedure for at, procedure in matched if at == path], files[path]):
        routines.append(routine(path, procedure))
        routines[-1].is_aside = not _is_nested(procedure, matched[0][1])
    return _program(routines)


def sets_up(routine: Routine) -> bool:
    """Whether it is a constructor, or the code outside any function, where fields get their first values."""
    return _sets_up(routine.procedure)


def _sets_up(procedure: Procedure) -> bool:
    return procedure.name in CONSTRUCTORS or procedure.name in ("", procedure.scope)


def _is_nested(inner: Procedure, outer: Procedure) -> bool:
    return bool(outer.name) and outer.line <= inner.line and inner.end_line <= outer.end_line


def _procedure_at(fragment: Fragment, file: SourceFile) -> Procedure | None:
    def fit(procedure: Procedure) -> tuple[int, int]:
        shared = min(procedure.end_line, fragment.end_line) - max(procedure.line, fragment.start_line)
        return shared, procedure.line - procedure.end_line

    best = max((procedure for procedure in file.procedures if procedure.body), key=fit, default=None)
    return best if best and fit(best)[0] >= 0 else None


def _trimmed(procedure: Procedure, fragment: Fragment) -> Procedure:
    """Without the statements that are far from the match."""
    first, last = fragment.start_line - _REACH, fragment.end_line + _REACH
    return replace(
        procedure, body=[step for step in procedure.body if first <= step.end_line and step.line <= last]
    )


def _called_by(procedure: Procedure) -> set[str]:
    values = (step.value for step in walk_steps(procedure.body))
    return {part.name for value in values for part in walk(value) if isinstance(part, Call | Method)}


def _asides(matched: Sequence[Procedure], file: SourceFile) -> list[Procedure]:
    """Closures, callees two calls deep, the constructor, and a few callers, the likeliest first."""
    main = matched[0]
    others = [each for each in file.procedures if each.body and all(each is not own for own in matched)]
    others.sort(key=lambda each: (each.scope != main.scope, abs(each.line - main.line)))
    found = [each for each in others if _is_nested(each, main)]
    names = {each.name for each in matched}
    callers = [*matched, *found]
    for _ in range(2):
        called = set[str]().union(*map(_called_by, callers)) - names
        callers = list({each.name: each for each in reversed(others) if each.name in called}.values())[::-1]
        names |= called
        found += callers
    if main.scope:
        found += [each for each in others if each.scope == main.scope and _sets_up(each)][:2]
    if main.name:
        near = [
            each
            for each in others[:NEAREST_CALLERS]
            if any(main.name in step.text for step in walk_steps(each.body))
        ]
        found += [each for each in near if main.name in _called_by(each)][:_MOST_CALLERS]
    kept: list[Procedure] = []
    room = _MOST_ASIDE_LINES
    for procedure in found:
        lines = sum(1 for _ in walk_steps(procedure.body))
        if lines <= room and len(kept) < _MOST_ASIDES and all(procedure is not other for other in kept):
            kept.append(procedure)
            room -= lines
    return kept


def _program(routines: Sequence[Routine]) -> Program:
    by_name = {routine.procedure.name: routine for routine in reversed(routines)}
    nodes: list[Node] = []
    placed: set[Routine] = set()

    def place(routine: Routine, call: Node | None) -> None:
        placed.add(routine)
        if call:
            routine.aliases = _aliases(routine, call)
        for node in routine.nodes:
            if call:
                node.guards, node.parent = call.guards | {call: True} | node.guards, node.parent or call
            node.order = len(nodes)
            nodes.append(node)
            _add_formulas(node, by_name)
            for helper in _helpers_at(node, routines, by_name):
                if helper not in placed:
                    place(helper, node)

    # A constructor comes before the match, even if it calls it.
    first = [routine for routine in routines if routine.is_aside and sets_up(routine)]
    placed.update(first, routines[:1])
    for routine in [*first, *routines[:1]]:
        place(routine, None)
    for routine in routines:
        if routine not in placed:
            place(routine, None)
    return Program(routines, nodes, by_name)


def _aliases(helper: Routine, caller: Node) -> dict[Expr, Expr]:
    arguments = next((call.arguments for call in caller.calls if call.name == helper.procedure.name), ())
    passed = zip(helper.parameters[::-1], arguments[::-1], strict=False)
    return {
        name: caller.routine.aliases.get(each, each) for name, each in passed if isinstance(each, Variable)
    }


def _helpers_at(node: Node, routines: Sequence[Routine], by_name: Mapping[str, Routine]) -> list[Routine]:
    """The routines that a node calls, and the closures that are written inside it."""
    called = [by_name[call.name] for call in node.calls if call.name in by_name]
    step = node.statement.step
    last = step.body[0].line - 1 if step.body else step.end_line
    near = (routine for routine in routines if routine.path == node.routine.path)
    return called + [
        each for each in near if step.line <= each.procedure.line <= each.procedure.end_line <= last
    ]


def _add_formulas(node: Node, by_name: Mapping[str, Routine]) -> None:
    """Another form of a node, with the small helpers that it calls written out."""

    def written_out(tree: Expr) -> Expr:
        if "call" not in tags(tree):
            return tree
        tree = tree.rebuilt([written_out(operand) for operand in tree.operands])
        helper = by_name.get(tree.name) if isinstance(tree, Call) else None
        if helper is None or helper is node.routine or helper.formula is None:
            return tree
        if len(tree.operands) < len(helper.parameters) or size(helper.formula) > _LARGEST_FORMULA:
            return tree
        return substituted(
            helper.formula, dict(zip(helper.parameters[::-1], tree.operands[::-1], strict=False))
        )

    if any(call.name in by_name for call in node.calls):
        head, target, value = node.forms[0]
        if (form := Form(head, written_out(target), written_out(value))) != node.forms[0]:
            node.forms.append(form)
