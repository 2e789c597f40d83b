"""Where steps are located, when the code is arranged differently from the listing."""

from tests.checking.comparing import compare, marks, places
from tests.search.code import INSERTION_SORT


def test_steps_may_lie_in_a_helper():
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
    match = compare(INSERTION_SORT, code, "a.c")
    assert (places(match), match.missing_steps) == ({2: 9, 3: 10, 4: 11, 5: 2, 6: 3, 7: 4, 8: 6}, ())


def test_two_like_loops_have_their_own_lines():
    listing = """\
        SPREAD(X, n)
            total = 0
            for i = 1 to n
                total = total + X[i]
            squares = 0
            for i = 1 to n
                squares = squares + (X[i] - total / n) * (X[i] - total / n)
            return squares / n
    """
    code = """\
        def spread(v, count):
            a = 0
            b = 0
            for k in range(count):
                a += v[k]
            for k in range(count):
                gap = v[k] - a / count
                b += gap ** 2
            return b / count
    """
    match = compare(listing, code)
    assert (places(match), marks(match)) == ({2: 2, 3: 4, 4: 5, 5: 3, 6: 6, 7: 8, 8: 9}, "=======")


def test_set_up_may_be_one_call_in_the_constructor():
    listing = """\
        TALLY(A, k)
            for i = 0 to k
                C[i] = 0
            for j = 1 to A.length
                C[A[j]] = C[A[j]] + 1
            for i = 1 to k
                C[i] = C[i] + C[i - 1]
    """
    code = """\
        class Tally:
            def __init__(self, top):
                self.top = top
                self.counts = [0] * (top + 1)

            def run(self, keys):
                for at in range(len(keys)):
                    self.counts[keys[at]] += 1
                for key in range(1, self.top + 1):
                    self.counts[key] += self.counts[key - 1]
    """
    match = compare(listing, code)
    assert (places(match), marks(match)) == ({2: 4, 3: 4, 4: 7, 5: 8, 6: 9, 7: 10}, "~~====")


def test_a_standard_is_followed_by_its_order_and_words():
    listing = """\
        1. If the parcel has been withdrawn by its sender, throw a StateError and abort these steps.
        2. Let pending labels be an empty list.
        3. For each depot of the route that was planned for the parcel:
            1. Print a customs label for the depot and keep it with the pending labels.
        4. Run the procedure to seal the parcel.
        5. Tell the recipient that the parcel is on its way.
        6. Set the dispatched flag of the parcel to true.
    """
    code = """\
        void Parcel::dispatch() {
            if (m_withdrawn)
                throw StateError();
            Vector<Label> pendingLabels;
            DEBUG_LOG("seal the parcel, print a customs label");
            for (auto& depot : plannedRoute())
                pendingLabels.append(customsLabel(depot));
            seal();
            notify(m_recipient);
            m_dispatched = true;
        }
    """
    match = compare(listing, code, "a.cpp")
    assert (places(match), match.missing_steps) == ({1: 2, 2: 4, 3: 6, 4: 7, 5: 8, 6: 9, 7: 10}, ())
