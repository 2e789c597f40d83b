from html.parser import HTMLParser

from beryllium_lsp.search.results import Match
from beryllium_lsp.search.verdict import verdict_of
from beryllium_lsp.workspace.tracing import contested
from tests.cli.project import GCD, SORT
from tests.pseudocode import pdfs

MARKUP = '<img src=x onerror="alert(1)">'
NOTES = f"""\
# Notes

## 1.2 Sorting

```
{SORT}```

## Divisors

```
{GCD.replace("r = a mod b", f"r = a mod b  // {MARKUP}")}```

## Baking

```
KNEAD(dough, oven)
    repeat
        fold dough towards oven
        temperature = temperature * 0.37 - flour / yeast
    until crust is brown
```
"""


class Page(HTMLParser):
    def __init__(self, source):
        super().__init__()
        self.tags, self.text = [], ""
        self.feed(source)

    def handle_starttag(self, tag, attrs):
        self.tags.append((tag, dict(attrs)))

    def handle_data(self, data):
        self.text += data


def test_every_listing_gets_a_verdict_and_a_bad_document_costs_only_itself(project):
    project.write({"notes.md": NOTES, "paper.pdf": pdfs.paper("Divisor", GCD), "empty.md": "Only words."})
    documents = ["notes.md", "gone.md", "empty.md", "paper.pdf"]
    gone, sort, gcd, knead, from_pdf = project.records("trace", *documents, status=2)
    assert (gone["document"], gone["matches"]) == ("gone.md", []) and "no such file" in gone["error"]
    assert {name: sort[name] for name in sort if name not in ("matches", "verdict")} == {
        "document": "notes.md",
        "title": "INSERTION-SORT",
        "label": "1.2",
        "start_line": 6,
        "end_line": 13,
        "unread_lines": [],
    }
    assert [each["matches"][0]["symbol"] for each in (sort, gcd, from_pdf)] == ["tidy", "gcd", "gcd"]
    assert sort["verdict"] in ("implemented", "probable") and knead["verdict"] in ("unsure", "absent")
    assert (from_pdf["page"], from_pdf["label"]) == (2, "Algorithm 1")


def test_the_page_links_steps_to_code_and_keeps_text_as_text(project):
    project.write({"notes.md": NOTES})
    rows = project.run("trace", "notes.md", ".", "--html", "out.html").stdout.splitlines()
    assert rows[0].startswith("notes.md: 3 algorithms") and "tidy.c:3" in rows[1]
    page = Page((project.root / "out.html").read_text("utf-8"))
    assert MARKUP in page.text and "int held = v[k];" in page.text
    assert not any(tag == "img" or "src" in attributes for tag, attributes in page.tags)
    links = [attributes["href"] for _, attributes in page.tags if "href" in attributes]
    assert len(links) > 10 and set(links) <= {f"#{attributes.get('id')}" for _, attributes in page.tags}


def test_the_page_never_replaces_a_document(project):
    project.write({"notes.html": "<pre>x</pre>"})
    assert "overwrite" in project.run("trace", "notes.html", "--html", "notes.html", status=2).stderr
    assert (project.root / "notes.html").read_text() == "<pre>x</pre>"


def test_code_that_suits_one_listing_far_better_is_only_a_guess_for_another():
    def answer(path, score):
        return [Match(path, 1, 9, "f", "c", score, "strong", (), (), ())]

    answers = [answer("a.c", 0.999), answer("a.c", 0.995), answer("a.c", 0.9), answer("b.c", 0.9), []]
    verdicts = ["implemented", "implemented", "unsure", "implemented", "absent"]
    assert list(map(verdict_of, contested(answers))) == verdicts
