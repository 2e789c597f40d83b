"""How glibc's allocator holds on to freed memory. Other systems are left as they are."""

from __future__ import annotations

import sys

# `mallopt`'s parameters.
_TRIM_THRESHOLD, _MMAP_THRESHOLD, _ARENA_MAX = -1, -3, -8
_KEPT_BYTES = 256 << 20  # what the arrays of one search take in twenty million lines
_LARGEST_BLOCK = 32 << 20  # glibc allows no more


def reuse_freed_memory() -> None:
    """Keep what one search has freed for the next, and once for all threads. Call it before any starts."""
    _call("mallopt", _ARENA_MAX, 1)
    _call("mallopt", _TRIM_THRESHOLD, _KEPT_BYTES)
    _call("mallopt", _MMAP_THRESHOLD, _LARGEST_BLOCK)


def release_freed_memory() -> None:
    """glibc keeps what indexing has freed, hundreds of megabytes, for a next time that may never come."""
    _call("malloc_trim", 0)


def _call(name: str, *arguments: int) -> None:
    if sys.platform == "linux":
        import ctypes

        if function := getattr(ctypes.CDLL(None), name, None):  # musl has neither, and needs neither
            function(*arguments)
