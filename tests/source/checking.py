"""The one way in which these tests look at lowered code."""

from difflib import unified_diff
from textwrap import dedent

from beryllium_lsp.source import read_source
from beryllium_lsp.steps.expressions import MAX_EXPRESSION_DEPTH, Expr
from beryllium_lsp.steps.procedures import MAX_BLOCK_DEPTH, outline, walk_steps


def read(path, code):
    file = read_source(dedent(code).lstrip("\n"), path)
    assert [each.message for each in file.diagnostics if each.severity == "error"] == []
    return file


def checker(path):
    """`check(code, expected)` for one language. Expected is each procedure's heading, then its steps."""

    def check(code, expected):
        lines = []
        for procedure in read(path, code).procedures:
            name = ".".join(filter(None, (procedure.scope, procedure.name)))
            lines += [f"{name}({', '.join(procedure.parameters)})", *outline(procedure.body, "  ")]
        found, wanted = "\n".join(lines), dedent(expected).strip()
        assert found == wanted, "\n".join(unified_diff(wanted.split("\n"), lines, lineterm=""))

    return check


def imports(path, code):
    return [(each.module, each.name, each.alias) for each in read(path, code).imports]


def assert_sound(file, line_count):
    """What every later pass relies on."""
    assert [each.message for each in file.diagnostics if each.severity == "error"] == []
    for procedure in file.procedures:
        assert 1 <= procedure.line <= procedure.end_line <= line_count
        assert 0 <= procedure.comment_line <= procedure.line
        assert _block_depth(procedure.body) <= MAX_BLOCK_DEPTH
        for step in walk_steps(procedure.body):
            assert 1 <= step.line <= step.end_line <= line_count
            assert max(_depth(step.value), _depth(step.target)) <= MAX_EXPRESSION_DEPTH


def _block_depth(block):
    return max((1 + max(_block_depth(step.body), _block_depth(step.tail)) for step in block), default=0)


def _depth(expression):
    assert isinstance(expression, Expr) and isinstance(expression.label, str)
    assert isinstance(expression.operands, tuple)
    return 1 + max(map(_depth, expression.operands), default=0)
