from tests.source.checking import checker, imports

check = checker("a.py")


def test_docstrings_imports_and_assertions_are_no_steps():
    check(
        '''
        def f(xs):
            """Sums."""
            import math
            total: int
            assert xs
            pass
            return math.fsum(xs)
        ''',
        """
        f(xs)
          return math.fsum(xs)
        """,
    )


def test_assignments():
    check(
        """
        def f(a):
            g(i=0)
            i=0
            x = y = 0
            a[i, 1] //= 2
            del a[i], x
            with open(a) as file:
                while line := file.read():
                    yield line[1:]
        """,
        """
        f(a)
          do g(keyword:i(0))
          i = 0
          y = 0
          x = 0
          a[i][1] = (a[i][1] // 2)
          do remove(a, i)
          file = open(a)
          while assign(line, file.read())
            do yield(slice(line, 1, other()))
        """,
    )


def test_comparisons():
    check(
        """
        def f(a, b):
            return 0 <= a < b and a is not None or b not in a
        """,
        """
        f(a, b)
          return ((((0 <= a) and (a < b)) and (a != nil)) or not((b in a)))
        """,
    )


def test_comprehensions():
    check(
        """
        def f(rows):
            flat = [x for row in rows for x in row if x > 0]
            return sum(x * x for x in flat)
        """,
        """
        f(rows)
          flat = over:list(over:list(x, x, row, (x > 0)), row, rows, other())
          return over:sum((x * x), x, flat, other())
        """,
    )


def test_the_else_of_a_loop():
    check(
        """
        def f(xs):
            for x in xs:
                if x:
                    break
            else:
                missing()
        """,
        """
        f(xs)
          for x in xs
            if x
              break
          if no break
            do missing()
        """,
    )


def test_match():
    check(
        """
        def f(x):
            match x:
                case 1 | 2 if ready:
                    a()
                case None:
                    b()
                case _:
                    c()
        """,
        """
        f(x)
          switch x
            case (tuple(1, 2) and ready)
              do a()
            case nil
              do b()
            case
              do c()
        """,
    )


def test_try():
    check(
        """
        def f():
            try:
                a()
            except KeyError as error:
                raise Stop from error
            else:
                b()
            finally:
                c()
        """,
        """
        f()
          try
            do a()
            do b()
          then
            catch
              throw Stop
          do c()
        """,
    )


def test_methods_nested_functions_and_top_level_code():
    check(
        """
        class Tree:
            size = 0

            @cached
            def walk(self, depth=1, *rest):
                def visit(node):
                    visit(node.left)
                key = lambda node: node.key
                visit(self.root)

        for n in range(3):
            print(n)
        """,
        """
        Tree.walk(depth)
          key = lambda(node.key)
          do visit(self.root)
        walk.visit(node)
          do visit(node.left)
        ()
          for n in range(3)
            do print(n)
        """,
    )


def test_imports():
    code = "from . import a\nfrom ..b.c import d as e\nimport f.g as h\nfrom i import *"
    assert imports("a.py", code) == [(".", "a", ""), ("..b.c", "d", "e"), ("f.g", "", "h"), ("i", "*", "")]
