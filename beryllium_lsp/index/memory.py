"""Handing freed memory back to the system."""

from __future__ import annotations

import sys


def release_freed_memory() -> None:
    """glibc keeps what indexing has freed, hundreds of megabytes, for a next time that may never come."""
    if sys.platform == "linux":
        import ctypes

        if trim := getattr(ctypes.CDLL(None), "malloc_trim", None):  # musl has none, and needs none
            trim(0)
