"""Listings as papers and standards have them: the topic finds the class, and structure the method."""

from dataclasses import replace
from pathlib import Path

import pytest

from beryllium_lsp.index.snapshot import snapshot_of
from beryllium_lsp.pseudocode import read_document
from beryllium_lsp.search import search
from beryllium_lsp.search.encoding import encode
from beryllium_lsp.search.hybrid import shortlist_for
from beryllium_lsp.search.lexical.spelling import spellings_of
from beryllium_lsp.search.lexical.subject import subject_of
from beryllium_lsp.search.verdict import verdict_of
from beryllium_lsp.steps.procedures import Query
from beryllium_lsp.workspace.models import load_model
from tests.search.code import INSERTION_SORT, ORDINARY, SIBLINGS, TIDY, find

PAPERS = Path(__file__).with_name("papers")
CODE = {file.name: file.read_text() for file in sorted(PAPERS.glob("code/*.py"))}


def from_paper(name):
    file = PAPERS / f"{name}.tex"
    return run(read_document(file.read_text(), file.name).queries[0], CODE)


def run(query, files):
    model = load_model()
    return search(snapshot_of(files, model), query, model)


@pytest.mark.parametrize(
    ("listing", "symbol"),
    [
        ("right-but-weak", "RainGauge.record"),
        ("bracket-superscript", "RainGauge.record"),
        ("ask-and-tell", "TapTuner.tell"),
        ("part-beats-whole", "Pantry.restock"),
        ("update-rule", "settle"),
        ("sibling-and-initials", "SDW.run"),
    ],
)
def test_the_first_match(listing, symbol):
    assert from_paper(listing)[0].symbol == symbol


@pytest.mark.parametrize("listing", ["right-but-weak", "bracket-superscript", "ask-and-tell", "update-rule"])
def test_the_body_of_a_loop_is_an_implementation(listing):
    assert verdict_of(from_paper(listing)) in ("implemented", "probable")


def test_a_line_that_only_shares_words_is_not_claimed():
    assert verdict_of(from_paper("steps-in-prose")) in ("unsure", "absent")


def test_a_function_whose_name_starts_with_test_is_a_test_only_without_parameters():
    def is_test(head):
        files = {"a.py": f"def {head}:\n    for x in xs:\n        y = y * x % n\n    return y\n"}
        model = load_model()
        query = encode(read_document(INSERTION_SORT).queries[0], model)
        return shortlist_for(snapshot_of(files, model), query, model).is_test[0]

    assert is_test("test_witness()") and not is_test("test_witness(xs, y, n)")


def test_methods_that_share_the_steps_are_one_match():
    first, *others = from_paper("ask-and-tell")
    ask = CODE["shower.py"].split("\n").index("    def ask(self):") + 1
    assert [fragment.start_line for fragment in first.fragments[1:]] == [ask]
    assert {match.confidence for match in others} == {"weak"}


MIXERS = """\
# The scrambler of RFC 9999.
def churn(state, data):
    for byte in data:
        state = (state ^ byte) * 0x2F6B9A41
    return state

def stir(state, data):
    for byte in data:
        state = (state ^ byte) * 0x1D3C5E77
    return state
"""


@pytest.mark.parametrize(("constant", "symbol"), [("795580993", "churn"), ("0x1d3c5e77", "stir")])
def test_a_constant_decides_in_any_base(constant, symbol):
    listing = f"for each b in input\n    h = (h xor b) * {constant}\nreturn h"
    first = find(listing, {"a.py": MIXERS})[0]
    assert (first.symbol, "1 constant" in first.reason) == (symbol, True)


def test_the_reason_names_a_cited_source_and_counts_the_steps():
    query = read_document("for each b in input\n    h = (h xor b) * 795580993\nreturn h").queries[0]
    first = run(replace(query, topics=["RFC 9999"]), {"a.py": MIXERS})[0]
    assert first.reason == "cites RFC 9999, 1 constant, 3 of 3 steps"


def test_a_heading_picks_between_copies():
    query = read_document(INSERTION_SORT.replace("INSERTION-SORT", "Proc")).queries[0]
    files = {"cards.c": TIDY, "invoices.c": TIDY}
    firsts = [run(replace(query, heading=heading), files)[0].path for heading in ("Cards", "Invoices")]
    assert firsts == ["cards.c", "invoices.c"]


@pytest.mark.parametrize(
    ("title", "spelling"),
    [
        ("Soft Actor-Critic", "sac"),
        ("RMS Prop", "rmsprop"),
        ("A* search", "astar"),
        ("k-means++", "kmeansplusplu"),
        (r"The $\alpha$ filter", "alphafilter"),
    ],
)
def test_how_code_may_spell_a_title(title, spelling):
    assert spelling in spellings_of(subject_of(Query([], 1, 1, title)).title, initials=True)


def test_words_alone_find_code_but_never_prove_it():
    words = "slow drip watering"
    first = run(Query([], 1, 1, title=words, text=words), CODE)[0]
    assert (first.symbol, first.steps, first.missing_steps) == ("SDW.run", (), ())
    assert first.confidence != "strong"


def test_the_limit_only_cuts_the_list_short():
    files = {f"v{n}/a.c": TIDY.replace("held", f"held{n}") for n in range(90)}
    files |= {"b.py": SIBLINGS, "c.py": ORDINARY}
    longest = find(INSERTION_SORT, files, limit=1000)
    assert len(longest) > 90
    for limit in (1, 2, 10, 60):
        assert find(INSERTION_SORT, files, limit=limit) == longest[:limit]


def test_a_class_named_by_the_title_s_initials_is_found_for_its_name():
    reasons = {match.symbol: match.reason for match in from_paper("sibling-and-initials")[:2]}
    assert reasons["SDW.run"].startswith("the name of its class")


CLOSING = """\
OnShopClosing():
  if (till is open):
    CountTakings(till)
    return
  if (no customers inside):
    LockFrontDoor()
  else:
    RingBell()
  reminders++

CountTakings(till):
  total = 0
  foreach coin in till.coins:
    if (coin.is_foreign):
      continue
    total += coin.value
    if (coin.value > largest):
      largest = coin.value
  foreach note in till.notes:
    total += note.value
  float = total - till.opening_float
  if (float < 0):
    shortfall = max(shortfall, -float)
  till.balance = total
"""
SHOP = """\
def on_shop_closing(shop):
    if shop.till.is_open:
        tally(shop, shop.till)
    else:
        shop.reminders += 1
        shop.ring_bell()

def tally(shop, till):
    total = 0
    for coin in till.coins:
        if coin.is_foreign:
            continue
        total += coin.value
        if coin.value > shop.largest:
            shop.largest = coin.value
    for note in till.notes:
        total += note.value
    change = total - till.opening_float
    if change < 0:
        shop.shortfall = max(shop.shortfall, -change)
    till.balance = total
"""


def test_the_function_that_bears_the_name_leads_its_larger_helper():
    assert [match.symbol for match in find(CLOSING, {"shop.py": SHOP})] == ["on_shop_closing", "tally"]
