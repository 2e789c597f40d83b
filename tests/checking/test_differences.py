"""A slip is reported at its step, and another way to write the same keeps its tick."""

import pytest

from tests.checking.comparing import compare, edited, marks
from tests.search.code import INSERTION_SORT, TIDY

PATHS = """\
ALL-PAIRS(d, n)
    for k = 1 to n
        for i = 1 to n
            for j = 1 to n
                through = d[i][k] + d[k][j]
                if d[i][j] > through
                    d[i][j] = through
    return d
"""
CLOSURE = """\
def close(dist, size):
    for via in range(size):
        for a in range(size):
            for b in range(size):
                offer = dist[a][via] + dist[via][b]
                if dist[a][b] > offer:
                    dist[a][b] = offer
    return dist
"""
SEARCH = """\
SEARCH(A, n, t)
    lo = 1
    hi = n
    while lo <= hi
        mid = floor((lo + hi) / 2)
        if A[mid] == t
            return mid
        else if A[mid] < t
            lo = mid + 1
        else
            hi = mid - 1
    return nil
"""
HALVING = """\
def place(v, count, x):
    left = 0
    right = count - 1
    while left <= right:
        at = (left + right) // 2
        if v[at] > x:
            right = at - 1
        elif v[at] < x:
            left = at + 1
        else:
            return at
    return None
"""
DRAIN = """\
DRAIN(Q, limit)
    total = 0
    while Q is not empty
        x = EXTRACT-MIN(Q)
        total = total + x * x
        best = max(best, total - limit)
    return total
"""
DRAINING = """\
def drain(heap, cap):
    spent = 0
    while heap:
        item = heap.pop_min()
        spent += item * item
        top = max(top, spent - cap)
    return spent
"""


def test_code_that_counts_from_0_is_the_same_and_its_variables_are_mapped():
    match = compare(PATHS, CLOSURE)
    assert marks(match) == "======="
    assert match.variables == {"d": "dist", "n": "size", "k": "via", "i": "a", "j": "b", "through": "offer"}


def test_two_slips_are_both_reported():
    match = compare(PATHS, edited(edited(CLOSURE, " + ", " - "), " > ", " < "))
    assert (marks(match), match.missing_steps) == ("===!!==", (5, 6))
    first, second = match.differing_steps
    assert (first.line, first.message) == (5, "the listing adds, the code subtracts")
    assert (second.line, second.expected, second.found) == (6, ">", "<")


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("b in range(size)", "b in range(size - 1)", "==!===="),
        (" a in range(size)", " a in range(1, size)", "=!====="),
        ("dist[via][b]", "dist[b][via]", "===!==="),
        ("dist[a][b] = offer", "dist[a][via] = offer", "=====!="),
        ("dist[a][b] > offer", "not offer >= dist[a][b]", "======="),
        ("dist[a][via] + dist[via][b]", "dist[via][b] + dist[a][via]", "======="),
        ("if dist[a][b] > offer:\n    ", "if dist[a][b] <= offer: continue\n", "======="),
    ],
)
def test_loops_and_tables(old, new, expected):
    assert marks(compare(PATHS, edited(CLOSURE, old, new))) == expected


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("int q = p - 1;", "int q = -1 + p;", "======="),
        ("q--;", "q++;", "=====!="),
        ("q >= 0", "q > 0", "===!==="),
        ("p < n", "p <= n", "!======"),
        ("&&", "||", "===!==="),
        ("v[q + 1] = held;", "v[q] = held;", "======!"),
        ("v[q + 1] = held;", "", "======-"),
        ("v[q + 1] = v[q];", "", "====-=="),
        ("v[q + 1] = held;", "store(v, q, held);", "======?"),
    ],
)
def test_insertion(old, new, expected):
    assert marks(compare(INSERTION_SORT, edited(TIDY, old, new), "a.c")) == expected


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("(left + right) // 2", "left + (right - left >> 1)", "=========="),
        ("//", "/", "===!======"),
        ("at + 1", "at", "=======!=="),
        ("left <= right", "left < right", "==!======="),
    ],
)
def test_three_ways_in_another_order(old, new, expected):
    assert marks(compare(SEARCH, edited(HALVING, old, new))) == expected


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("pop_min", "pop_max", "the listing takes the least item, the code the greatest item"),
        ("max(", "min(", "the listing takes the maximum, the code takes the minimum"),
        ("spent = 0", "spent = 1", "the listing calls for `spent = 0`, the code has `spent = 1`"),
    ],
)
def test_messages(old, new, message):
    assert [each.message for each in compare(DRAIN, edited(DRAINING, old, new)).differing_steps] == [message]


def test_a_slip_in_a_temporary_is_reported_at_its_own_line():
    code = edited(DRAINING, "spent += item * item", "gain = item / item\n        spent += gain")
    assert [(each.query_line, each.line) for each in compare(DRAIN, code).differing_steps] == [(5, 5)]


def test_a_step_that_the_code_lacks_is_missing():
    listing = INSERTION_SORT + "        checksum = checksum xor 255\n"
    assert marks(compare(listing, TIDY, "a.c")) == "=======-"


@pytest.mark.parametrize(
    ("in_listing", "in_code", "accepted"),
    [
        ("", "q++;", ()),
        ("", "q++;  // beryllium: accept", (7,)),
        ("", "/* Beryllium: accept, a test */\n q++;", (7,)),
        ("", "; // beryllium: accept line 7", (7,)),
        ("", "q++; // beryllium: accept line 3", ()),
        ("  // beryllium: accept", ";", (7,)),
    ],
)
def test_a_comment_accepts_a_difference(in_listing, in_code, accepted):
    listing = edited(INSERTION_SORT, "i = i - 1", "i = i - 1" + in_listing)
    match = compare(listing, edited(TIDY, "q--;", in_code), "a.c")
    assert (match.missing_steps, match.accepted_steps) == ((7,), accepted)


def test_code_may_count_from_1_where_the_listing_counts_from_0():
    code = """\
        function close!(dist, size)
            for via in 1:size, a in 1:size, b in 1:size
                offer = dist[a, via] + dist[via, b]
                if dist[a, b] > offer
                    dist[a, b] = offer
                end
            end
            return dist
        end
    """
    assert marks(compare(PATHS.replace("1 to n", "0 to n - 1"), code, "a.jl")) == "======="


def test_a_rotation_may_be_two_shifts():
    listing = "MIX(a, b)\n    a = a + b\n    b = b xor a\n    b = rotl(b, 12)\n    return a xor b\n"
    code = "u32 mix(u32 x, u32 y) {\n x += y;\n y ^= x;\n y = y << 12 | y >> 20;\n return x ^ y;\n}"
    assert marks(compare(listing, code, "a.c")) == "===="
    assert marks(compare(listing, code.replace("12", "13").replace("20", "19"), "a.c")) == "==!="


def test_equal_statements_in_another_order_lose_their_ticks():
    outer, inner = "for via in range(size):", "for b in range(size):"
    exchanged = edited(edited(CLOSURE, outer, "LOOP"), inner, outer).replace("LOOP", inner)
    assert not marks(compare(PATHS, exchanged)).startswith("===")
    early = edited(edited(TIDY, "q--;", ""), "v[q + 1] = v[q];", "q--; v[q + 1] = v[q];")
    assert marks(compare(INSERTION_SORT, early, "a.c")) == "====~~="


def test_code_that_rounds_a_quotient_is_not_ticked():
    listing = edited(DRAIN, "x * x", "x / limit")
    assert marks(compare(listing, edited(DRAINING, "item * item", "item / cap"))) == "======"
    assert marks(compare(listing, edited(DRAINING, "item * item", "item // cap"))) == "===~=="


@pytest.mark.parametrize(
    ("header", "mark"),
    [
        ("k = 0; k < next.length; k++", "="),
        ("k = 1; k < next.length; k++", "!"),
        ("k = 0; k <= next.length; k++", "!"),
    ],
)
def test_code_may_count_through_the_items_of_a_for_each(header, mark):
    listing = """\
        RELEASE(x, waiting, ready)
            for each y in successors(x)
                waiting[y] = waiting[y] - 1
                if waiting[y] == 0
                    append y to ready
            return ready
    """
    code = f"""\
        function release(next, count, free) {{
            for (let {header}) {{
                const to = next[k];
                count[to]--;
                if (count[to] === 0) free.push(to);
            }}
            return free;
        }}
    """
    assert marks(compare(listing, code, "a.js")) == mark + "===="


def test_a_constructor_sets_fields_by_its_keywords():
    listing = """\
        JOIN(Q)
            a = EXTRACT-MIN(Q)
            b = EXTRACT-MIN(Q)
            z = new node
            z.left = a
            z.weight = a.weight + b.weight
            INSERT(Q, z)
    """
    code = """\
        def join(heap):
            one = heappop(heap)
            two = heappop(heap)
            both = Node(left=one, mass=one.mass - two.mass)
            heappush(heap, both)
    """
    assert marks(compare(listing, code)) == "==~=!="
