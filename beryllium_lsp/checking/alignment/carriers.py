"""Statements that do a step along with something else, for steps that have none of their own."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from beryllium_lsp.checking.alignment.links import Link
from beryllium_lsp.checking.alignment.variables import Variables
from beryllium_lsp.checking.alignment.words import words_of
from beryllium_lsp.checking.form.nodes import Node
from beryllium_lsp.checking.form.programs import sets_up
from beryllium_lsp.checking.form.trees import root, tags, variables
from beryllium_lsp.steps.expressions import ABSENT, Constant, Index, Number, Variable

MAKERS = frozenset({"call", "new", "over", "list"})


class Carriers:
    def __init__(
        self,
        steps: Sequence[Node],
        code: Sequence[Node],
        located: Mapping[Node, Link],
        variables: Variables,
    ) -> None:
        self._steps, self._code, self._located, self._variables = steps, code, located, variables
        self._nodes = {step: link.node for step, link in located.items()}
        self._used = set(self._nodes.values())

    def find(self) -> dict[Node, Node]:
        """Later steps come first, so that a loop can follow the steps inside it."""
        rules = self._use, self._constructor, self._maker, self._block, self._result
        for step in reversed(self._steps):
            if step not in self._nodes and (node := next(filter(None, (rule(step) for rule in rules)), None)):
                self._nodes[step] = node
        return {step: node for step, node in self._nodes.items() if step not in self._located}

    def guesses(self, hints: Mapping[Node, Sequence[Node]]) -> dict[Node, Node]:
        """For what is left, the search's own choice, if it shares a name with the step and does no other."""
        left = (step for step in self._steps if step not in self._nodes)
        return {step: node for step in left for node in hints[step][:1] if self._is_free(step, node)}

    def _is_free(self, step: Node, node: Node) -> bool:
        mapping = self._variables.mapping((step.routine, node.routine))
        own = {mapping[name] for name in step.written if name in mapping}
        writes_elsewhere = own.isdisjoint(node.written) and (
            own or not node.written.isdisjoint(mapping.values())
        )
        is_taken = node in self._used and "over" not in tags(node.value)  # a comprehension does several
        images = {part for name in step.variables & mapping.keys() for part in variables(mapping[name])}
        has_words = not words_of(step).isdisjoint(words_of(node))
        if not (has_words or images & node.variables or (step.head == node.head and not step.variables)):
            return False
        return not (is_taken or node.statement.is_implied or (node.written and writes_elsewhere))

    def _use(self, step: Node) -> Node | None:
        """The code has written a temporary out where it is used."""
        if (
            step.head != "assign"
            or not isinstance(step.target, Variable)
            or isinstance(step.value, Number | Constant)
        ):
            return None
        if self._variables.images(step.routine, step.target):
            return None
        images = {image for name in step.variables for image in self._variables.images(step.routine, name)}
        later = (
            other for other in self._located if other.routine is step.routine and other.order > step.order
        )
        users = (self._nodes[other] for other in later if step.target in other.variables)
        return next((node for node in users if not images.isdisjoint(node.variables)), None)

    def _constructor(self, step: Node) -> Node | None:
        """A field gets its first value as an argument."""
        if not (isinstance(step.target, Index) and step.target.is_field):
            return None
        makers = (link.node for other, link in self._located.items() if other.target == step.target.position)
        images = {
            image for name in variables(step.value) for image in self._variables.images(step.routine, name)
        }
        built = (node for node in makers if node.value.tag in ("call", "new"))
        return next((node for node in built if not images.isdisjoint(variables(node.value))), None)

    def _maker(self, step: Node) -> Node | None:
        """One call makes a container and fills it, where the listing has a loop."""
        if step.head != "assign" or any(loop in self._located for loop in step.loops):
            return None
        if isinstance(step.target, Index) and not step.loops:
            return None
        names = self._variables.images(step.routine, root(step.target))
        uses = [node.order for node in self._used if not names.isdisjoint(node.variables)]
        constructors = [node for node in self._code if node.routine.procedure.name and sets_up(node.routine)]
        for node in [*reversed(self._code[: min(uses, default=0) + 1]), *constructors]:
            if node.head == "assign" and node.target in names and not MAKERS.isdisjoint(tags(node.value)):
                return node
            if node.head == "do" and node.calls and not names.isdisjoint(node.value.operands):
                return node
        return None

    def _block(self, step: Node) -> Node | None:
        """A loop, a test or a call lies where the steps inside it do."""
        inner = [node for other, node in self._nodes.items() if other.parent is step]
        if not inner:
            return None
        first = min(inner, key=lambda node: node.order)
        if step.head not in ("test", "loop", "each"):
            return first.parent if first.parent and first.parent.calls else None
        shared = [guard for guard in first.guards if all(guard in node.guards for node in inner)]
        if step.is_loop:
            free = [guard for guard in shared if guard.is_loop and guard not in self._used]
            is_one_statement = self._used.isdisjoint(inner) or (len(set(inner)) == 1 and first.calls)
            return free[-1] if free else first if is_one_statement else None
        if any(form.value.tag in ("min", "max") for form in first.forms[:1]):
            return first
        tests = [guard for guard in shared if guard.head == "test"]
        return (
            tests[-1]
            if tests and (tests[-1] not in self._used or tests[-1].value.tag in ("and", "or"))
            else None
        )

    def _result(self, step: Node) -> Node | None:
        """The last return of a procedure is that of the code."""
        if step.head != "return" or step is not step.routine.nodes[-1]:
            return None
        before = [link.node for other, link in self._located.items() if other.routine is step.routine]
        last = before[-1].routine.nodes[-1] if before else None
        is_result = (
            last
            and last.head == "return"
            and last not in self._used
            and last.value != ABSENT
            and step.routine.nodes[0].parent is None
        )
        return (
            last
            if last and is_result and isinstance(last.value, Constant) == isinstance(step.value, Constant)
            else None
        )
