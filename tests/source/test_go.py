from tests.source.checking import checker, imports

check = checker("a.go")


def test_the_receiver_is_self():
    check(
        """
        package p
        func (h *Heap[T]) Top() T { return h.items[0] }
        func other(h Heap) int { return h.size }
        """,
        """
        Heap.Top()
          return self.items[0]
        other(h)
          return h.size
        """,
    )


def test_range():
    check(
        """
        package p
        func f(xs []int, seen map[int]bool) {
            for i := range xs { a(i) }
            for _, x := range xs { b(x) }
            for i, x := range xs { c(i, x) }
            for key := range seen { d(key) }
        }
        """,
        """
        f(xs, seen)
          for i in range:up(0, (len(xs) - 1), 1)
            do a(i)
          for x in xs
            do b(x)
          for tuple(i, x) in enumerate(xs)
            do c(i, x)
          for key in seen
            do d(key)
        """,
    )


def test_statements():
    check(
        """
        package p
        func f() {
            var unset int
            var xs, n = make([]int, 8), 0
            if v, ok := m[k]; !ok { panic("absent") }
            n &^= int(xs[1:][0])
        }
        """,
        """
        f()
          unset = cast:int(0)
          tuple(xs, n) = tuple(new:array(8), 0)
          tuple(v, ok) = m[k]
          if not(ok)
            throw panic("absent")
          n = (n & ~(cast:int(slice(xs, 1, other())[0])))
        """,
    )


def test_switches():
    check(
        """
        package p
        func f() {
            switch x := next(); x { case 1, 2: a(); fallthrough
            default: b() }
            switch { case x < 0: c()
            default: d() }
        }
        """,
        """
        f()
          x = next()
          switch x
            case falls through tuple(1, 2)
              do a()
            case
              do b()
          if (x < 0)
            do c()
          else
            do d()
        """,
    )


def test_labels_and_closures():
    check(
        """
        package p
        func f() {
            visit := func(u int) { seen[u] = true; visit(u + 1) }
        outer:
            for { for { continue outer } }
        }
        """,
        """
        f()
          while outer true
            while true
              continue outer
        f.visit(u)
          seen[u] = true
          do visit((u + 1))
        """,
    )


def test_imports():
    code = 'package p\nimport ("a/b"; c "d/e")'
    assert imports("a.go", code) == [("a/b", "", ""), ("d/e", "", "c")]
