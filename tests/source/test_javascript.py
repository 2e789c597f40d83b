from tests.source.checking import checker, imports

check = checker("a.js")


def test_functions_are_named_after_what_they_are_assigned_to():
    check(
        """
        Heap.prototype.push = function (x) { this.items.push(x); };
        const gcd = (a, b) => b ? gcd(b, a % b) : a;
        module.exports = function shuffle(xs) { mix(xs); };
        class Queue { take = () => this.items.shift(); static of(...xs) { return new Queue(xs); } }
        export default { size(tree) { return tree.n; } };
        """,
        """
        Heap.push(x)
          do self.items.push(x)
        gcd(a, b)
          return cond(b, gcd(b, (a % b)), a)
        shuffle(xs)
          do mix(xs)
        Queue.take()
          return self.items.shift()
        Queue.of()
          return new:Queue(xs)
        size(tree)
          return tree.n
        """,
    )


def test_closures():
    check(
        """
        function f(xs) {
            const twice = x => 2 * x;
            later(() => { a(); b(); });
        }
        """,
        """
        f(xs)
          twice = lambda((2 * x))
          do later(other())
        f.<closure>()
          do a()
          do b()
        """,
    )


def test_iteration_by_callback():
    check(
        """
        function f(graph) {
            xs.forEach((x, i) => { if (!x) return; use(i); });
            graph.forEachNeighbor(u, (v, attributes) => queue.push(v));
            _.each(pairs, function ([key, value]) { use(key); });
        }
        """,
        """
        f(graph)
          for tuple(i, x) in enumerate(xs)
            if not(x)
              continue
            do use(i)
          for v in graph.Neighbor(u)
            do queue.push(v)
          for tuple(key, value) in pairs
            do use(key)
        """,
    )


def test_expressions():
    check(
        """
        function f({ depth }, n = 1) {
            for (const [k, v] of map) delete seen[k];
            [a, b] = [b, a];
            return a?.b ?? (n >>> 1 === undefined ? Infinity : null);
        }
        """,
        """
        f(depth, n)
          for tuple(k, v) in map
            do remove(seen, k)
          tuple(a, b) = list(b, a)
          return (a.b or cond(((n >>> 1) == nil), inf, nil))
        """,
    )


def test_jsx():
    check(
        """
        function List(xs) { return <ul id={name}>{xs.map(x => <li>{x}</li>)}</ul>; }
        """,
        """
        List(xs)
          return new:element(name, xs.map(lambda(new:element(x))))
        """,
    )


def test_imports():
    code = "import a, { b as c } from './x.js'; import * as d from 'y'; const { e } = require('../z');"
    assert imports("a.js", code) == [
        ("./x.js", "", "a"),
        ("./x.js", "b", "c"),
        ("y", "", "d"),
        ("../z", "e", ""),
    ]
