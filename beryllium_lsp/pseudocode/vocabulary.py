"""Sets of words, written as running text."""


def vocabulary(text: str) -> frozenset[str]:
    return frozenset(text.split())
