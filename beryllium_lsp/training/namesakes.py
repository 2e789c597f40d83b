"""Independent implementations of one thing, found by the names that their authors gave them."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import PurePosixPath

from beryllium_lsp.steps.calls import calls_in
from beryllium_lsp.steps.identifiers import split_name
from beryllium_lsp.steps.procedures import LOOPS, Procedure, outline, walk_steps
from beryllium_lsp.training.corpus.files import CorpusFile

_STEPS = range(4, 120)
# Words that say how something is done or offered, and not what it is.
_FILLER = frozenset(
    "algorithm algorithms algo alg impl implementation helper util utils internal inner private aux core "
    "main run execute exec call apply perform do start process solve solver solution compute calculate calc "
    "get find recursive recursion recur rec iterative iteration naive simple basic fast generic method "
    "function func init new of the a an s by with using to is py js mod lib".split()
)
# The first word of this share of a package's free functions is its prefix, as in C libraries.
_PREFIX_SHARE = 0.15
_PREFIX_COUNT = 15
# A name that this many classes of one package use, such as `insert`, means little without its class.
_SHARED_BY = 3


@dataclass(frozen=True, slots=True)
class Implementation:
    file: CorpusFile
    procedure: Procedure


def find_namesakes(files: Sequence[CorpusFile]) -> dict[str, list[Implementation]]:
    """Procedures that loop or recurse, by cleaned name. Each group spans packages and holds no copies."""
    candidates = [
        Implementation(file, procedure)
        for file in files
        for procedure in file.source.procedures
        if procedure.name and is_substantial(procedure)
    ]
    prefixes, shared = _prefixes(files), _shared_names(files)
    groups: dict[str, dict[str, Implementation]] = defaultdict(dict)
    for candidate in candidates:
        if name := _cleaned_name(candidate, prefixes, shared):
            groups[name].setdefault("\n".join(outline(candidate.procedure.body)), candidate)
    return {
        name: list(group.values())
        for name, group in sorted(groups.items())
        if len({member.file.package for member in group.values()}) > 1
    }


def is_substantial(procedure: Procedure) -> bool:
    """Whether it loops or recurses, and has about the length of an algorithm."""
    steps = list(walk_steps(procedure.body))
    return len(steps) in _STEPS and (
        any(step.kind in LOOPS for step in steps)
        or any(
            name == procedure.name and receiver in ("", "self") and arity == len(procedure.parameters)
            for step in steps
            for name, receiver, arity in calls_in(step)
        )
    )


def _cleaned_name(candidate: Implementation, prefixes: set[tuple[str, str]], shared: set[str]) -> str:
    file, procedure = candidate.file, candidate.procedure
    words = split_name(procedure.name)
    if words and (file.package, words[0]) in prefixes:
        words = words[1:]
    own = _joined(words)
    if own.startswith("test"):
        return ""
    if len(own) > 2 and own not in shared and procedure.name != procedure.scope:
        return own
    owner = _joined(split_name(procedure.scope)) or _joined(split_name(PurePosixPath(file.path).stem))
    return owner and (owner if owner.endswith(own) else owner + own)


def _joined(words: Iterable[str]) -> str:
    """Joined without breaks or plurals, since `QuickSort` is also written `quicksort`."""
    kept = (word for word in words if word not in _FILLER and word.isalpha())
    return "".join(word.removesuffix("s") if len(word) > 4 else word for word in kept)


def _prefixes(files: Sequence[CorpusFile]) -> set[tuple[str, str]]:
    starts = Counter(
        (file.package, words[0])
        for file in files
        for procedure in file.source.procedures
        if file.source.language == "c" and len(words := split_name(procedure.name)) > 1
    )
    totals: Counter[str] = Counter()
    for (package, _), count in starts.items():
        totals[package] += count
    return {
        key for key, count in starts.items() if count >= max(_PREFIX_COUNT, _PREFIX_SHARE * totals[key[0]])
    }


def _shared_names(files: Sequence[CorpusFile]) -> set[str]:
    """Names that several classes use in each of several packages; in a small corpus, none."""
    owners: dict[tuple[str, str], set[str]] = defaultdict(set)
    for file in files:
        for procedure in file.source.procedures:
            if procedure.scope:
                owners[_joined(split_name(procedure.name)), file.package].add(procedure.scope)
    packages = Counter(name for (name, _), scopes in owners.items() if len(scopes) >= _SHARED_BY)
    return {name for name, count in packages.items() if count > 1}
