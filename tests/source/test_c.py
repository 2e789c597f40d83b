from tests.source.checking import checker, imports

check = checker("a.c")


def test_pointers_and_side_effects():
    check(
        """
        void copy(char *to, const struct s *from) {
            int unset, n = (int) 0x10UL;
            while ((*to++ = from->next[--n]) != '\\0');
            to = NULL, n <<= 1;
        }
        """,
        """
        copy(to, from)
          n = cast:int(16)
          while (assign(deref(post:+(to)), from.next[assign(n, (n - 1))]) != "\\0")
          to = nil
          n = (n << 1)
        """,
    )


def test_cases_share_a_body_and_fall_through():
    check(
        """
        void f(int x) {
            switch (x) {
            case 1: case 2: a(); break;
            case 3: b();
            default: c();
            }
        }
        """,
        """
        f(x)
          switch x
            case tuple(1, 2)
              do a()
            case falls through 3
              do b()
            case
              do c()
        """,
    )


def test_loops_and_goto():
    check(
        """
        void f(void) {
        again:
            for (;;) { do { a(); } while (b); goto again; }
        }
        """,
        """
        f()
          label again
          while true
            repeat b
              do a()
            goto again
        """,
    )


def test_loop_macros():
    check(
        """
        void f(list *xs) {
            if (xs)
                list_for_each(x, &xs->head) use(x);
            else
                REP(i, n) { use(i); }
        }
        """,
        """
        f(xs)
          if xs
            for x in xs.head
              do use(x)
          else
            for i in range:up(0, (n - 1), 1)
              do use(i)
        """,
    )


def test_every_whole_branch_of_an_if_directive_keeps_its_code():
    check(
        """
        void f(void) {
        #ifdef FAST
            a();
        #else
            b();
        #endif
        #if 0
            this is not code {
        #endif
        }
        """,
        """
        f()
          do a()
          do b()
        """,
    )


def test_directives_that_split_a_statement():
    check(
        """
        #ifdef WIDE
        int f(long x) {
        #else
        int f(int x) {
        #endif
            if (x) a();
        #ifdef GZIP
            else if (y) b();
        #endif
            return x;
        }
        """,
        """
        f(x)
          if x
            do a()
          else
            if y
              do b()
          return x
        """,
    )


def test_old_style_definitions():
    check(
        """
        local int ZEXPORT f(a, b)
            int a;
            char *b;
        {
            while (a) a = b[a];
        }
        """,
        """
        f(a, b)
          while a
            a = b[a]
        """,
    )


def test_macros_around_a_signature():
    check(
        """
        API_BEGIN
        static inline void NONNULL(1) first(int *a) ACQUIRES(lock) { a[0] = 1; }
        TYPE(vector) *FUNCTION(vector, grow)(int n) { CHECK(FUNCTION(vector, fit)(n)); }
        """,
        """
        first(a)
          a[0] = 1
        vector_grow(n)
          do vector_fit(n)
        """,
    )


def test_a_macro_that_holds_a_loop():
    check(
        """
        #define LIMIT 3
        #define FIND(xs, key, at) do { /* linear */ \\
            while (xs[at] != key) at++; \\
        } while (0)
        """,
        """
        FIND(xs, key, at)
          while (xs[at] != key)
            at = (at + 1)
        """,
    )


def test_types_as_arguments_of_macros():
    check(
        """
        void f(char __user *p) { q = container_of(p, struct node, link); }
        """,
        """
        f(p)
          q = container_of(p, node, link)
        """,
    )


def test_a_file_that_is_only_the_body_of_a_function():
    check(
        """
        /* Included after a signature. */
        {
            while (n) n--;
        }
        """,
        """
        ()
          while n
            n = (n - 1)
        """,
    )


def test_imports():
    code = '#include <stdio.h>\n#include "lib/heap.h"'
    assert imports("a.c", code) == [("stdio.h", "*", ""), ("lib/heap.h", "*", "")]
