"""Every row of the formula tables can be read and built."""

import pytest

from beryllium_lsp.steps.expressions import Call, Variable, walk
from beryllium_lsp.steps.normalise.formulas import NAMES, rules_for


@pytest.mark.parametrize("name", NAMES)
def test_a_rule_uses_each_operand_that_it_names(name):
    rules = rules_for(name)
    assert rules
    for rule in rules.values():
        operands = [Variable(each) for each in rule.operands]
        meaning = rule.applied(operands, lambda inner, given: Call(inner, tuple(given)))
        assert {node for node in walk(meaning) if isinstance(node, Variable)} == {*operands} - {Variable("_")}
