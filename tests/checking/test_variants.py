"""Code that is written unlike its listing: what is still the same, and which slips are still found."""

import pytest

from tests.checking.comparing import compare, edited, marks
from tests.checking.test_differences import CLOSURE, PATHS, SEARCH

POWER = """\
POWER(b, e, m)
    r = 1
    while e > 0
        if e mod 2 == 1
            r = (r * b) mod m
        b = (b * b) mod m
        e = e div 2
    return r
"""
RAISING = """\
def raised(base, times, modulus):
    found = 1
    while times:
        if times & 1:
            found = found * base % modulus
        base = base * base % modulus
        times >>= 1
    return found
"""
POLYNOMIAL = """\
EVALUATE(a, d, x)
    y = a[d]
    for k = d - 1 downto 0
        y = y * x + a[k]
    return y
"""
EVALUATING = """\
double at(double *c, int count, double t) {
    double sum = c[count - 1];
    for (int i = count - 1; i > 0; i--)
        sum = c[i - 1] + t * sum;
    return sum;
}
"""
HALF_OPEN = """\
int place(char **v, int count, char *x) {
    int left = 0;
    int right = count;
    while (left < right) {
        int at = (left + right) / 2;
        int order = strcmp(v[at], x);
        if (!order)
            return at;
        else if (order < 0)
            left = at + 1;
        else
            right = at;
    }
    return NULL;
}
"""
SPREAD = """\
SPREAD(G, s)
    cost[s] = 0
    INSERT(Q, s, 0)
    while Q is not empty
        u = EXTRACT-MIN(Q)
        for each neighbour v of u
            offer = cost[u] + w(u, v)
            if offer < cost[v]
                cost[v] = offer
                INSERT(Q, v, offer)
"""
SPREADING = """\
def spread(graph, start, best, heap):
    best[start] = 0
    heappush(heap, (0, start))
    while heap:
        _, here = heappop(heap)
        for road in graph.roads(here):
            there = road.end
            price = best[here] + road.toll
            if price < best[there]:
                best[there] = price
                heappush(heap, (price, there))
"""


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("while times:", "while times != 0:", "======="),
        ("while times:", "while times == 0:", "=!====="),
        ("return found", "return base", "======!"),
        ("times >>= 1", "pass", "=====-="),
    ],
)
def test_a_countdown(old, new, expected):
    assert marks(compare(POWER, edited(RAISING, old, new))) == expected


def test_two_variables_may_be_shifted_together():
    assert marks(compare(POLYNOMIAL, EVALUATING, "a.c")) == "===="


def test_a_half_open_range_raises_no_alarm_but_a_wrong_operator_in_it_does():
    assert not compare(SEARCH, HALF_OPEN, "a.c").missing_steps
    [difference] = compare(SEARCH, edited(HALF_OPEN, "left + right", "left - right"), "a.c").differing_steps
    assert (difference.line, difference.message) == (5, "the listing adds, the code subtracts")


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("(price, there)", "(price, next(ties), there)", "========="),
        ("+ road.toll", "- graph.toll(road, 2)", "=====!==="),
        ("(price, there)", "(price, here)", "========!"),
    ],
)
def test_a_queue_of_entries(old, new, expected):
    assert marks(compare(SPREAD, edited(SPREADING, old, new))) == expected


def test_a_slip_in_the_header_of_a_for_is_found():
    code = """
        void close(int **dist, int size) {
            for (int via = 0; via < size; via++)
                for (int a = 0; a < size; a++)
                    for (int b = 0; b < size; a++) {
                        int offer = dist[a][via] + dist[via][b];
                        if (dist[a][b] > offer)
                            dist[a][b] = offer;
                    }
        }
    """
    assert compare(PATHS, code, "a.c").missing_steps == (4,)


def test_a_slip_in_a_part_that_the_listing_names_is_reported_at_that_step():
    code = CLOSURE.replace("offer = dist[a][via] + dist[via][b]", "")
    code = code.replace("> offer", "> dist[a][via] + dist[via][b]").replace(
        "offer", "dist[a][via] - dist[via][b]"
    )
    assert compare(PATHS, code).missing_steps == (7,)
    code = edited(code.replace(" - ", " + "), "> dist[a][via] +", "> dist[a][via] -")
    assert compare(PATHS, code).missing_steps == (5, 6)


def test_a_dropped_flag_is_missing_though_a_push_beside_it_could_be_one():
    listing = SPREAD + "                seen[v] = true\n                count[seen[u]] = 0\n"
    code = SPREADING + "                marked[there] = True\n                tally[marked[here]] = 0\n"
    assert not compare(listing, code).missing_steps
    assert compare(listing, edited(code, "marked[there] = True", "pass")).missing_steps == (11,)


def test_a_difference_is_worded_with_the_names_of_temporaries():
    listing = edited(POWER, "return r", "return r * (m - b) + 1")
    code = edited(RAISING, "return found", "rest = modulus - base\n    return found * rest + 2")
    [difference] = compare(listing, code).differing_steps
    assert difference.message == "the listing calls for `found * rest + 1`, the code has `found * rest + 2`"


def test_a_loop_may_start_early_if_it_treats_the_first_round_apart():
    listing = "SUMS(a, n)\n    for i = 1 to n\n        s[i] = s[i - 1] + a * i\n        t[i] = s[i] * n\n"
    rounds = "        u[k] = u[k - 1] + c * k\n        w[k] = u[k] * m\n"
    code = "def sums(c, m):\n    for k in range(m + 1):\n" + rounds
    assert compare(listing, code).missing_steps == (2,)
    assert not compare(
        listing, edited(code, rounds, "        if k == 0:\n            continue\n" + rounds)
    ).missing_steps
