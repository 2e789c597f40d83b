"""Finds the procedure that a call means, by scope, imports, name and arity. No types are inferred."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TypeAlias

from beryllium_lsp.features.hashing import term_hash
from beryllium_lsp.index.calls.definitions import MAX_NAMESAKES, Definition, Definitions
from beryllium_lsp.index.calls.modules import Module
from beryllium_lsp.index.view import View
from beryllium_lsp.steps.calls import LIBRARY_METHODS, LIBRARY_SPACES

# Groups of candidates, the nearest first. The first that holds any that fit decides.
Tiers: TypeAlias = Iterator[Sequence[Definition]]

_NONE, _SELF = term_hash(""), term_hash("self")
_LIBRARY_METHODS = frozenset(map(term_hash, LIBRARY_METHODS))
_LIBRARY_SPACES = frozenset(map(term_hash, LIBRARY_SPACES))
# Families in which a plain name can mean a method, or a function that was never imported by name.
_OPEN_NAMES = frozenset({"c", "java", "csharp", "julia", "matlab", "fortran"})
# Languages in which every function is a method.
_ONLY_METHODS = frozenset({"java", "csharp"})
# JavaScript and MATLAB check no arity, and C++ keeps default arguments in the declaration.
_LOOSE_ARITY = frozenset({"javascript", "typescript", "cpp", "cuda", "kotlin", "matlab"})


class Resolver:
    def __init__(self, views: Sequence[View]) -> None:
        self.definitions = Definitions(views)
        self._resolved: dict[tuple[int, int, int, int], int | None] = {}

    def resolve(self, caller: Definition, name: int, receiver: int, arity: int) -> int | None:
        """The callee's id; None when no procedure fits, or several do."""
        imported = caller.file.imports.by_local_name.get(name) if receiver == _NONE else None
        if not imported and not self.definitions.named(name):
            return None
        key = (caller.id, name, receiver, arity)
        if key not in self._resolved:
            if receiver == _NONE:
                tiers = self._plain(caller, name, imported)
            else:
                tiers = (
                    self._own(caller, name) if receiver == _SELF else self._qualified(caller, name, receiver)
                )
            self._resolved[key] = _only_fit(tiers, caller, arity)
        return self._resolved[key]

    def _plain(self, caller: Definition, name: int, imported: Module | None) -> Tiers:
        file = caller.file
        local = self.definitions.in_file(name, file)
        yield [each for each in local if each.scope == caller.name != _NONE and caller.encloses(each)]
        if file.family in _OPEN_NAMES:
            yield [each for each in local if each.scope == caller.scope]
            if caller.scope != _NONE:
                yield self.definitions.in_scope(name, caller.scope)
            yield [each for each in local if each.scope == _NONE or file.family != "c"]
        else:
            yield [each for each in local if self._is_nested_around(each, caller)]
            yield [each for each in local if each.scope == _NONE]
        if imported:
            yield from _within(imported, self._everywhere(imported.name or name), file.family in _OPEN_NAMES)
            return
        others = self._everywhere(name)
        if file.language not in _ONLY_METHODS:
            others = [each for each in others if each.scope == _NONE]
        whole = file.imports.whole
        yield [each for each in others if any(module.is_file(each.file.path) for module in whole)]
        if file.family in _OPEN_NAMES or file.family == "go":
            yield [each for each in others if each.file.path.folder == file.path.folder]
        if file.family not in _OPEN_NAMES:
            yield [each for each in others if any(module.holds(each.file.path) for module in whole)]
        elif name not in _LIBRARY_METHODS:
            yield others

    def _is_nested_around(self, callee: Definition, caller: Definition) -> bool:
        """Whether the callee is local to a function that holds the caller too."""
        hosts = self.definitions.in_file(callee.scope, caller.file) if callee.scope != _NONE else []
        return any(host != callee and host.encloses(callee) and host.encloses(caller) for host in hosts)

    def _own(self, caller: Definition, name: int) -> Tiers:
        local = self.definitions.in_file(name, caller.file)
        yield [each for each in local if each.scope == caller.scope]
        if caller.scope != _NONE:
            parts = self.definitions.in_scope(name, caller.scope)
            yield [each for each in parts if each.file.path.folder == caller.file.path.folder]
        if name not in _LIBRARY_METHODS:  # inherited, or called from a closure
            yield [each for each in local if each.scope != _NONE]
            yield [each for each in self._everywhere(name) if each.scope != _NONE]

    def _qualified(self, caller: Definition, name: int, receiver: int) -> Tiers:
        """The receiver is a class, a module, or else an object of unknown type."""
        file = caller.file
        yield [each for each in self.definitions.in_file(name, file) if each.scope == receiver]
        imported = file.imports.by_local_name.get(receiver)
        if imported:
            statics = self.definitions.in_scope(name, imported.name or receiver)
            yield from _within(imported, statics, with_methods=True)
            # What was taken by name from a package is one of its modules.
            held = self._everywhere(name)
            held = [each for each in held if not imported.name or _stem(each) == imported.name]
            yield from _within(imported, held, with_methods=False)
            return
        statics = self.definitions.in_scope(name, receiver)
        yield [each for each in statics if each.file.path.folder == file.path.folder]
        yield statics
        if name in _LIBRARY_METHODS or receiver in _LIBRARY_SPACES:
            return
        others = self._everywhere(name)
        if file.family == "rust":
            yield [each for each in others if each.scope == _NONE and _stem(each) == receiver]
        # In C++ the receiver may be a namespace, which is no scope here.
        yield [each for each in others if each.scope != _NONE or file.language in ("cpp", "cuda")]

    def _everywhere(self, name: int) -> list[Definition]:
        ids = self.definitions.named(name)
        return [self.definitions.of(n) for n in ids] if len(ids) <= MAX_NAMESAKES else []


def _stem(definition: Definition) -> int:
    return term_hash(definition.file.path.module.split("/")[-2])


def _within(module: Module, candidates: Sequence[Definition], with_methods: bool) -> Tiers:
    candidates = [each for each in candidates if with_methods or each.scope == _NONE]
    yield [each for each in candidates if module.is_file(each.file.path)]
    yield [each for each in candidates if module.holds(each.file.path)]


def _only_fit(tiers: Tiers, caller: Definition, arity: int) -> int | None:
    for tier in tiers:
        if not tier:
            continue
        kin = [each for each in tier if each.file.family == caller.file.family]
        fitting = [each for each in kin if each.min_arity <= arity <= each.max_arity]
        if not fitting and caller.file.language in _LOOSE_ARITY:
            fitting = [each for each in kin if arity <= each.max_arity]
        if fitting:
            return fitting[0].id if len(fitting) == 1 else None
    return None
