"""Code that quotes its standard gives steps with their statements."""

import gc

import pytest

from beryllium_lsp.source import read_source
from beryllium_lsp.training.corpus.files import CorpusFile
from beryllium_lsp.training.job import Job
from beryllium_lsp.training.lessons import read_library
from beryllium_lsp.training.matcher.examples import make_examples
from beryllium_lsp.training.quotations import quotations_in
from beryllium_lsp.training.text.quoted import quoted_pairs
from beryllium_lsp.workspace.models import load_model

TALLY = """\
function tally(ballots, quota) {
  // 1. Let total be 0.
  let total = 0;
  // 2. For each ballot of ballots:
  for (const ballot of ballots) {
    // a. If ballot is spoilt,
    // then continue.
    if (ballot.spoilt) continue;
    // b. Set total to total + weight.
    // NOTE: weights may be fractions
    trace(quota);
    total += ballot.weight;
  }
  // 3. Let share be total / quota.
  // 4. Round share down.
  const share = Math.floor(total / quota);
  // 5. Return share.
  return share;
}
"""


def quotations(code):
    return list(quotations_in(CorpusFile("p", "a.js", code.split("\n"), read_source(code, "a.js"))))


def test_the_listing_is_nested_and_unwrapped():
    (quotation,) = quotations(TALLY)
    assert quotation.listing.splitlines() == [
        "1. Let total be 0.",
        "2. For each ballot of ballots:",
        "   a. If ballot is spoilt, then continue.",
        "   b. Set total to total + weight.",
        "3. Let share be total / quota.",
        "4. Round share down.",
        "5. Return share.",
    ]


def test_steps_that_are_quoted_together_have_no_known_code():
    (quotation,) = quotations(TALLY)
    assert [step.label for step in quotation.steps if not step.lines] == ["3", "4"]


@pytest.mark.parametrize(
    ("labels", "depths"),
    [
        ("1 a i ii b 2", [0, 1, 2, 2, 1, 0]),
        ("1 g h i 2", [0, 1, 1, 1, 0]),
        ("3 3.1 3.2 4", [0, 1, 1, 0]),
        ("1 2 1 2 3", [0, 0, 1, 1, 1]),
    ],
)
def test_labels_give_the_depth(labels, depths):
    body = "".join(f"// {label}. Go on.\ngo();\n" for label in labels.split())
    (quotation,) = quotations(f"function f() {{\n{body}}}")
    assert [step.depth for step in quotation.steps] == depths


def test_a_step_is_paired_with_the_statement_that_has_its_words():
    (quotation,) = quotations(TALLY)
    partners = {coded.line for written, coded in quoted_pairs(quotation) if "weight" in written.text}
    assert partners == {12}


def test_the_matcher_gets_siblings_as_rivals(tmp_path, request):
    request.addfinalizer(gc.enable)
    other = TALLY.replace("tally", "weigh").replace("total", "mass")
    (tmp_path / "a.js").write_text(TALLY + other)
    job = Job([tmp_path], load_model(), effort=0.002)
    example = make_examples(read_library(job, ("text",)), job)[-1]
    assert len(example.stands_for) == 1  # a rendered example takes no rival from its own package
    assert example.known[0] and not example.known.all()


def test_a_comment_that_a_compiler_moved_belongs_to_the_next_statement():
    code = "function f() {\n// 1. Open.\nopen(); // 2. Read.\n\nread(); // 3. Close.\n\nclose();\n}"
    (quotation,) = quotations(code)
    partners = {written.text.rstrip(".").lower(): coded.text for written, coded in quoted_pairs(quotation)}
    assert [partner.partition("(")[0] for partner in partners.values()] == ["open", "read", "close"]
