import pytest

from beryllium_lsp.workspace import QueryError
from beryllium_lsp.workspace.documents import open_document
from beryllium_lsp.workspace.documents import pdf as worker
from beryllium_lsp.workspace.models import load_model
from tests.pseudocode import pdfs
from tests.pseudocode.checking import outlines, read

SQUARES = """\
s ← 0
**for** i ← 1 **to** n **do**
    **if** a_{i} ≥ 0 **then**
        s ← s + a_{i}^{2}
    t ← t + 1
**return** s"""
HALVES = ["**while** n ≥ 2 **do**", "    n ← n / 2", "**return** n"]
SENTENCES = ["The shelf is tidied once a week by", "whoever is the last to leave it."] * 3


@pytest.fixture
def opened(tmp_path):
    def opened(data):
        (tmp_path / "paper.pdf").write_bytes(data)
        return open_document(tmp_path / "paper.pdf", load_model(None))

    return opened


def pasted(lines):
    return outlines(read("\n".join(lines).replace("**", "")))


def test_nesting_and_scripts_come_from_the_places_of_glyphs(opened):
    document = opened(pdfs.paper("Sum of squares", SQUARES))
    assert outlines(document) == pasted(SQUARES.splitlines())
    (query,) = document.queries
    assert (query.title, query.label, query.page) == ("Sum of squares", "Algorithm 1", 2)
    assert "Notes on Tidiness" in query.topics
    assert "a_i^2" in document.lines[query.end_line - 3]


def test_two_columns_hold_two_algorithms_under_their_heading(opened):
    left = pdfs.rows(50, 740, ["2.1 Tidy Shelves"]) + pdfs.box(
        50, 700, "**Algorithm 1** Squares", SQUARES.splitlines()
    )
    left += pdfs.rows(50, 560, SENTENCES)
    right = pdfs.box(320, 700, "**Algorithm 2** Halves", HALVES) + pdfs.rows(320, 600, SENTENCES)
    document = opened(pdfs.pdf(left + right))
    assert outlines(document) == pasted(SQUARES.splitlines()) + pasted(HALVES)
    assert [(query.title, query.heading) for query in document.queries] == [
        ("Squares", "Tidy Shelves"),
        ("Halves", "Tidy Shelves"),
    ]


def test_a_box_that_goes_on_overleaf_is_one_listing(opened):
    lines = ["c ← 0", *HALVES[:2], "c ← c + n", "c ← 2 * c", "**return** c"]
    first, rest = (
        pdfs.box(72, 700, "**Algorithm 1** Long", lines[:3]),
        pdfs.box(72, 700, "**Algorithm 1** (cont.)", lines[3:], 4),
    )
    assert outlines(opened(pdfs.pdf(first, rest))) == pasted(lines)


def test_the_rule_under_a_caption_is_no_fraction_and_braces_hold_comments(opened):
    lines = ["**while** n ≥ 2 **do** {go on}", *HALVES[1:]]
    document = opened(pdfs.pdf(pdfs.box(72, 700, "**Algorithm 1** Halves of one", lines, width=150)))
    assert outlines(document) == pasted(HALVES)
    assert (document.queries[0].title, document.queries[0].notes) == ("Halves of one", "go on")


def test_a_plain_caption_over_numbered_steps_is_the_title(opened):
    drawn = pdfs.rows(72, 700, ["Algorithm 1 Halves of one"]) + pdfs.rows(72, 686, HALVES, 1)
    document = opened(pdfs.pdf(drawn))
    assert outlines(document) == pasted(HALVES)
    assert document.queries[0].title == "Halves of one"


def test_a_fraction_is_read_from_its_bar(opened):
    fraction = pdfs.text(140, 676, "a+b", 7) + pdfs.text(144, 668, "2", 7) + pdfs.rule(140, 153, 674)
    steps = pdfs.rows(72, 700, ["**Algorithm 1:** Middle"]) + pdfs.rows(72, 686, ["a ← 1", "m ←"], 1)
    document = opened(pdfs.pdf(steps + fraction + pdfs.rows(72, 656, ["**return** m"], 3)))
    assert outlines(document) == ["a = 1\nm = ((a + b) / 2)\nreturn m"]


def test_a_listing_with_no_box_is_found_in_the_running_text(opened):
    lines = ["HALVE(n)", "    while n > 1", "        n = n / 2", "    return n"]
    assert outlines(opened(pdfs.pdf(pdfs.rows(72, 700, lines)))) == pasted(lines)


def test_a_pdf_with_no_algorithm_says_so(opened):
    document = opened(pdfs.pdf(pdfs.rows(72, 700, ["Algorithm 2 is faster, as we saw.", *SENTENCES])))
    assert not document.queries and "no algorithm" in document.error


LOCK = f"/Encrypt << /Filter /Standard /V 1 /R 2 /P -4 /O <{'ab' * 32}> /U <{'cd' * 32}> >> /ID [<01> <01>]"


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (pdfs.pdf(pdfs.rule(72, 300, 400)), "scan"),
        (pdfs.pdf(pdfs.rows(72, 700, HALVES), trailer=LOCK), "encrypted"),
        (b"%PDF-1.7\nand nothing more", "damaged"),
    ],
    ids=["scanned", "encrypted", "damaged"],
)
def test_an_unreadable_pdf_names_the_cause(opened, data, cause):
    with pytest.raises(QueryError, match=cause):
        opened(data)


@pytest.mark.parametrize(
    ("limit", "value", "cause"), [("MAX_PAGES", 1, "pages"), ("MAX_MEMORY", 1_000_000, "limits")]
)
def test_a_pdf_past_a_limit_is_refused(opened, monkeypatch, limit, value, cause):
    monkeypatch.setattr(worker, limit, value)
    with pytest.raises(QueryError, match=cause):
        opened(pdfs.paper("Squares", SQUARES))


def test_the_worker_imports_nothing_from_the_working_folder(opened, tmp_path, monkeypatch):
    for name in ("pypdfium2", "json", "runpy"):
        (tmp_path / f"{name}.py").write_text("raise SystemExit(1)")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", ".")
    assert opened(pdfs.paper("Squares", SQUARES)).queries
