from tests.source.checking import checker, imports

check = checker("a.rs")


def test_tail_expressions_return():
    check(
        """
        impl<T> Ord for Heap<T> {
            fn sign(&self, x: i32) -> i32 { if x < 0 { -1 } else { match x { 0 => 0, _ => 1 } } }
            fn clear(&mut self) { self.items.clear() }
            fn save(&self) -> Result<()> { write(self)?; Ok(()) }
        }
        """,
        """
        Heap.sign(x)
          if (x < 0)
            return neg(1)
          else
            switch x
              case 0
                return 0
              case
                return 1
        Heap.clear()
          do self.items.clear()
        Heap.save()
          do write(self)
          return
        """,
    )


def test_blocks_give_values():
    check(
        """
        fn f() {
            let cost = if a == b { 0 } else { 1 };
            total += if cost > 0 { 2 } else { 3 };
            let found = loop { if ready() { break 7; } };
        }
        """,
        """
        f()
          if (a == b)
            cost = 0
          else
            cost = 1
          total = (total + cond((cost > 0), 2, 3))
          while true
            if ready()
              found = 7
              break
        """,
    )


def test_patterns_in_tests():
    check(
        """
        fn f() {
            while let Some((cost, node)) = heap.pop() {
                let Some(next) = follow(node) else { continue };
                match best { None => break, Some(b) => keep(b) }
            }
        }
        """,
        """
        f()
          while assign(tuple(cost, node), heap.pop())
            if not(assign(next, follow(node)))
              continue
            if not(assign(b, best))
              break
            else
              do keep(b)
        """,
    )


def test_ranges_and_labels():
    check(
        """
        fn f(n: usize) {
            let mut rows = vec![0; n + 1];
            'outer: for i in (1..=n).rev() { for j in 0..i { continue 'outer; } }
            rows[1..n].iter().for_each(|&x| total += x);
        }
        """,
        """
        f(n)
          rows = (list(0) * (n + 1))
          for outer i in range:up(1, n, 1).rev()
            for j in range:up(0, (i - 1), 1)
              continue outer
          for x in slice(rows, 1, n).iter()
            total = (total + x)
        """,
    )


def test_macros():
    check(
        """
        macro_rules! halving {
            ($($t:ty),*) => { $(impl Halve for $t { fn halve(&self) -> $t { *self >> 1 } })* };
        }
        fn f() {
            debug_assert!(ready);
            guarded!(lock, for x in xs { work(x); });
            panic!("stuck at {}", x);
        }
        """,
        """
        t.halve()
          return (self >> 1)
        f()
          for x in xs
            do work(x)
          throw panic("stuck at {}")
        """,
    )


def test_imports():
    code = "use crate::a::{b, c as d, e::*};"
    assert imports("a.rs", code) == [("crate::a", "b", ""), ("crate::a", "c", "d"), ("crate::a::e", "*", "")]
