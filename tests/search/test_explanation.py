"""Ranges, fragments, and the counterpart of each step."""

from tests.search.code import INSERTION_SORT, ORDINARY, SHIFTING, TIDY, find, line_of

QUICKSORT = """\
QUICKSORT(A, p, r)
    if p < r
        q = PARTITION(A, p, r)
        QUICKSORT(A, p, q - 1)
        QUICKSORT(A, q + 1, r)

PARTITION(A, p, r)
    x = A[r]
    i = p - 1
    for j = p to r - 1
        if A[j] <= x
            i = i + 1
            exchange A[i] with A[j]
    exchange A[i + 1] with A[r]
    return i + 1
"""
ARRANGE = """\
from divide import divide

def arrange(v, lo, hi):
    if lo >= hi:
        return
    at = divide(v, lo, hi)
    arrange(v, lo, at - 1)
    arrange(v, at + 1, hi)
"""
DIVIDE = """\
def divide(v, lo, hi):
    mark = v[hi]
    edge = lo - 1
    for k in range(lo, hi):
        if v[k] <= mark:
            edge += 1
            v[edge], v[k] = v[k], v[edge]
    v[edge + 1], v[hi] = v[hi], v[edge + 1]
    return edge + 1
"""


def mapping(match):
    return {step.query_line: step.line for step in match.steps}


def test_every_step_is_mapped_and_the_range_is_the_function():
    match = find(INSERTION_SORT, {"a.c": TIDY})[0]
    assert mapping(match) == {2: 2, 3: 3, 4: 4, 5: 5, 6: 6, 7: 7, 8: line_of(TIDY, "] = held")}
    assert (match.start_line, match.end_line, match.missing_steps) == (1, TIDY.count("\n"), ())


def test_an_algorithm_inside_a_long_function_gets_its_own_lines():
    chores = "".join(
        f"    total = total * {n} + read(f, {n});\n    if (total > limit) note(total, {n});\n"
        for n in range(50)
    )
    code = "int run(int *v, int n) {\n" + chores + SHIFTING + chores + "    return total;\n}\n"
    match = find(INSERTION_SORT, {"a.c": code, "b.py": ORDINARY})[0]
    start = line_of(code, "for (")
    assert (match.start_line, match.end_line) == (start, start + SHIFTING.count("\n") - 1)
    assert match.confidence != "weak"


def test_top_level_code_gets_its_own_lines():
    code = "const v = load();\nconst n = v.length;\n" + SHIFTING.replace("int ", "let ") + "save(v);\n"
    match = find(INSERTION_SORT, {"script.js": code})[0]
    assert (match.symbol, match.start_line) == ("(top level)", line_of(code, "for ("))


def test_a_split_implementation_is_one_match_led_by_its_main_procedure():
    first, *others = find(QUICKSORT, {"arrange.py": ARRANGE, "divide.py": DIVIDE, "app.py": ORDINARY})
    assert (first.symbol, first.confidence, first.missing_steps) == ("arrange", "strong", ())
    assert [fragment.path for fragment in first.fragments] == ["arrange.py", "divide.py"]
    swap = next(step for step in first.steps if step.query_line == line_of(QUICKSORT, "exchange"))
    assert (swap.path, swap.line) == ("divide.py", line_of(DIVIDE, "v[edge], v[k]"))
    assert {match.confidence for match in others} == {"weak"}


def test_one_procedure_may_be_spread_over_a_helper():
    code = """\
static void settle(int *v, int q, int held) {
    while (q >= 0 && v[q] > held) {
        v[q + 1] = v[q];
        q--;
    }
    v[q + 1] = held;
}
void tidy(int *v, int n) {
    for (int p = 1; p < n; p++) {
        int held = v[p];
        int q = p - 1;
        settle(v, q, held);
    }
}
"""
    match = find(INSERTION_SORT, {"a.c": code})[0]
    assert {fragment.start_line for fragment in match.fragments} == {1, line_of(code, "void tidy")}
    assert match.missing_steps == ()


def test_prose_is_matched_with_the_code_that_does_it():
    query = """\
SHORTEST(G, s)
    while the frontier has vertices left
        take the cheapest vertex u out of the frontier
        for each neighbour v of u
            if d[u] + w(u, v) < d[v]
                d[v] = d[u] + w(u, v)
                put v on the frontier with its new priority
"""
    code = """\
def route(links, spent, todo):
    while todo:
        _, a = heapq.heappop(todo)
        for b, toll in links[a]:
            offer = spent[a] + toll
            if offer < spent[b]:
                spent[b] = offer
                heapq.heappush(todo, (offer, b))
"""
    found = mapping(find(query, {"a.py": code})[0])
    assert found[line_of(query, "take")] == line_of(code, "heappop")
    assert found[line_of(query, "put")] == line_of(code, "heappush")


def test_a_function_that_does_every_step_borrows_none_from_a_callee():
    own = SHIFTING.replace("v[q] > held", "weigh(v[q]) > weigh(held)")
    code = TIDY + "void twice(int *v, int *w, int n) {\n    tidy(w, n);\n" + own + "}\n"
    match = next(match for match in find(INSERTION_SORT, {"a.c": code}) if match.symbol == "twice")
    assert len(match.fragments) == 1
    assert min(mapping(match).values()) > line_of(code, "void twice")
