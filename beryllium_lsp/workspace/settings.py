"""Settings, the same from an editor, the command line and a project's `beryllium.toml`."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, cast, get_args

from beryllium_lsp.index.discovery.disk import MAX_FILE_SIZE, cause_of, read_file
from beryllium_lsp.index.discovery.ignore import compile_pattern
from beryllium_lsp.search.results import Method
from beryllium_lsp.steps.text import decode

PROJECT_FILE = "beryllium.toml"
_MAX_PROJECT_FILE_SIZE = 1_000_000


@dataclass(frozen=True, kw_only=True)
class Settings:
    exclude: Sequence[str] = ()
    include: Sequence[str] = ()
    max_file_size: int = 20_000_000  # SQLite's amalgamation is half of this
    limit: int = 10
    method: Method = "hybrid"
    extra_roots: Sequence[Path] = ()
    model: Path | None = None
    catalog: Sequence[Path] = ()

    def __post_init__(self) -> None:
        for name in _LISTS:
            object.__setattr__(self, name, tuple(_items(getattr(self, name))))
        for name in ("max_file_size", "limit", "method"):
            try:
                object.__setattr__(self, name, _SINGLES[name](getattr(self, name), _Origin("", Path())))
            except _Wrong as wrong:
                raise ValueError(f"{name} {wrong}") from None


class _Wrong(ValueError):
    """Completes the sentence "NAME ..."."""


@dataclass(frozen=True)
class _Origin:
    label: str
    base: Path  # of relative paths
    trusted: bool = True


def load_settings(
    root: Path | str | None = None, overrides: Mapping[str, Any] | None = None, trusted: bool = False
) -> tuple[Settings, list[str]]:
    """The settings for a root, and a warning for each wrong one.

    `overrides` wins over `BERYLLIUM_METHOD`, and that over the project's file; lists add up.
    """
    base = Path(os.path.abspath(root or "."))
    warnings: list[str] = []
    values: dict[str, Any] = {}
    for origin, given in (
        (_Origin(PROJECT_FILE, base, trusted), {} if root is None else _read_project_file(base, warnings)),
        (_Origin("BERYLLIUM_METHOD", base), {"method": os.environ.get("BERYLLIUM_METHOD")}),
        (_Origin("settings", base), overrides or {}),
    ):
        for key, value in given.items():
            if value is not None and value != "":
                warnings += (
                    f"{origin.label}: {problem}" for problem in _apply(str(key), value, origin, values)
                )
    return Settings(**values), warnings


def _count(value: object) -> int:
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if isinstance(value, bool) or not isinstance(value, int) or value < 1:
        raise _Wrong(f"must be a whole number above 0, not {value!r:.60}")
    return value


def _method(value: object) -> Method:
    if value not in get_args(Method):
        raise _Wrong(f"must be {' or '.join(get_args(Method))}, not {value!r:.60}")
    return cast(Method, value)


def _read_project_file(root: Path, warnings: list[str]) -> Mapping[str, Any]:
    try:
        data, _ = read_file(root / PROJECT_FILE, _MAX_PROJECT_FILE_SIZE)
        import tomllib

        return tomllib.loads(decode(data))
    except (FileNotFoundError, NotADirectoryError):
        return {}
    except OSError as error:
        cause = cause_of(error)
    except (ValueError, RecursionError) as error:
        cause = str(error)
    warnings.append(f"{PROJECT_FILE} cannot be read ({cause}); using the defaults")
    return {}


def _apply(key: str, value: object, origin: _Origin, values: dict[str, Any]) -> list[str]:
    name = re.sub("-|(?<=[a-z])(?=[A-Z])", "_", key).lower()
    problems = []
    if name in _LISTS:
        for item in _items(value):
            try:
                values[name] = (*values.get(name, ()), _LISTS[name](item, origin))
            except _Wrong as wrong:
                problems.append(f"{key} {wrong}; leaving it out")
    elif name in _SINGLES:
        try:
            values[name] = _SINGLES[name](value, origin)
        except _Wrong as wrong:
            problems.append(
                f"{key} {wrong}; using {values.get(name, getattr(Settings, name)) or 'the default'}"
            )
    else:
        import difflib

        close = difflib.get_close_matches(name, SETTING_NAMES, 1)
        advice = f"did you mean {close[0]}?" if close else f"the settings are {', '.join(SETTING_NAMES)}"
        problems.append(f"{key!r:.60} is not a setting; {advice}")
    return problems


def _items(value: object) -> Sequence[object]:
    return value if isinstance(value, list | tuple) else [value]


def _size(value: object, _: _Origin) -> int:
    if (size := _count(value)) > MAX_FILE_SIZE:
        raise _Wrong(f"must be at most {MAX_FILE_SIZE} bytes, not {size}")
    return size


def _pattern(value: object, _: _Origin) -> str:
    # People write `./build` for what git spells `/build`.
    pattern = re.sub(r"^(!?)\./", r"\1/", value) if isinstance(value, str) else ""
    if not compile_pattern(pattern):
        raise _Wrong(f"takes patterns as in .gitignore, not {value!r:.60}")
    return pattern


def _folder(value: object, origin: _Origin) -> Path:
    if not isinstance(value, str | Path) or "\0" in str(value) or not value:
        raise _Wrong(f"takes the path of a folder, not {value!r:.60}")
    folder = Path(os.path.abspath(origin.base / os.path.expanduser(value)))
    # The first test is on the spelling alone: on Windows, just resolving a network path contacts its host.
    if not origin.trusted and not (
        folder.is_relative_to(origin.base)
        and Path(os.path.realpath(folder)).is_relative_to(os.path.realpath(origin.base))
    ):
        raise _Wrong(f"names {str(value)!r}, outside the project, {_NEEDS_TRUST}")
    if not os.path.isdir(folder):
        raise _Wrong(f"names {str(folder)!r}, which is not a folder")
    return folder


def _model(value: object, origin: _Origin) -> Path:
    if not origin.trusted:
        raise _Wrong(f"is set by the project, {_NEEDS_TRUST}")
    return _folder(value, origin)


_NEEDS_TRUST = "which needs --trust or a trusted workspace"
_Check = Callable[[object, _Origin], object]
_LISTS: dict[str, _Check] = {
    "exclude": _pattern,
    "include": _pattern,
    "extra_roots": _folder,
    "catalog": _folder,
}
_SINGLES: dict[str, _Check] = {
    "max_file_size": _size,
    "limit": lambda value, _: _count(value),
    "method": lambda value, _: _method(value),
    "model": _model,
}
SETTING_NAMES = (*_LISTS, *_SINGLES)
