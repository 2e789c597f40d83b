"""Equal values mean equal meaning: checked against Python's own arithmetic on seeded random formulas."""

from itertools import product
from random import Random

import pytest

from beryllium_lsp.checking.meaning.values import Evaluator
from beryllium_lsp.source import read_source

POINTS = [dict(zip("abc", point, strict=True)) for point in product(range(-3, 4), repeat=3)]


def tree(text):
    return read_source(f"def f():\n    return {text}\n", "a.py").procedures[0].body[0].value


def formula(random, depth):
    if not depth:
        return random.choice("aabbc12")
    return (
        f"({formula(random, depth - 1)} {random.choice('++--*')} {formula(random, random.randrange(depth))})"
    )


def test_tests_with_one_truth_always_agree():
    random, evaluator, by_truth = Random(0), Evaluator({}), {}
    for _ in range(400):
        text = (
            f"{formula(random, 1)} {random.choice(['<', '<=', '>', '>=', '==', '!='])} {formula(random, 0)}"
        )
        text = f"not {text}" if random.random() < 0.3 else text
        by_truth.setdefault(evaluator.truth(tree(text)), set()).add(text)
    alike = [texts for texts in by_truth.values() if len(texts) > 1]
    assert len(alike) > 30
    for texts in alike:
        codes = [compile(text, "", "eval") for text in texts]
        assert len({tuple(eval(code, {}, point) for point in POINTS) for code in codes}) == 1, texts


@pytest.mark.parametrize(
    ("left", "right", "are_equal"),
    [
        ("(a + b) * c", "c * b + a * c", True),
        ("a % 2 == 1", "a & 1 != 0", True),
        ("not (a < b and c)", "not c or b <= a", True),
        ("a & 255", "a % 256", True),
        ("a < b", "a <= b", False),
        ("a and b", "a or b", False),
        ("t[a][b]", "t[b][a]", False),
        ("a ** 1e999999999", "a", False),
    ],
)
def test_meaning(left, right, are_equal):
    evaluator = Evaluator({})
    assert (evaluator.value(tree(left)) == evaluator.value(tree(right))) == are_equal
