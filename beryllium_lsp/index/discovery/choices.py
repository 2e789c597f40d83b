"""The paths that the user has asked to leave out or to search."""

from __future__ import annotations

from collections.abc import Sequence
from fnmatch import fnmatchcase

from beryllium_lsp.index.discovery.ignore import Rules, compile_patterns, verdict


class Choices:
    def __init__(self, exclude: Sequence[str] = (), include: Sequence[str] = ()) -> None:
        self._exclude = [Rules(compile_patterns(exclude))]
        self._include = [Rules(compile_patterns(include))] if include else []
        globs = (pattern.removesuffix("/") for pattern in include if not pattern.startswith("!"))
        self._routes = [glob.removeprefix("/").split("/")[:-1] for glob in globs]

    def excludes(self, path: str, is_folder: bool) -> bool | None:
        """False when a `!` pattern asks for the path; None when no pattern speaks of it."""
        return verdict(self._exclude, path, is_folder)

    def includes(self, path: str, is_folder: bool = False) -> bool:
        """The pattern for the path, or else for the nearest folder above it, decides."""
        while path and self._include:
            if (answer := verdict(self._include, path, is_folder)) is not None:
                return answer
            path, is_folder = path.rpartition("/")[0], True
        return False

    def asks_for(self, path: str, is_folder: bool) -> bool:
        return self.includes(path, is_folder) or self.excludes(path, is_folder) is False

    def leads_through(self, folder: str) -> bool:
        """Whether an included path such as `build/lib/a.c` may lie in a folder."""
        names = folder.split("/")
        for route in self._routes:
            fixed = route[: route.index("**")] if "**" in route else route
            if (len(names) <= len(fixed) or fixed != route) and all(map(fnmatchcase, names, fixed)):
                return True
        return False
