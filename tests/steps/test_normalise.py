"""Code that means the same has one normal form."""

from functools import reduce
from textwrap import dedent

import pytest

from beryllium_lsp.source import read_source
from beryllium_lsp.steps.expressions import (
    ABSENT,
    ONE,
    TWO,
    Binary,
    Call,
    Cast,
    Index,
    Keyword,
    Method,
    Over,
    Variable,
    show,
    walk,
)
from beryllium_lsp.steps.normalise import normalise
from beryllium_lsp.steps.procedures import Kind, Procedure, Step, outline

WRAPPERS = {
    "c": "void f(int a, int b) {{\n{}\n}}",
    "cpp": "void f(int a, int b) {{\n{}\n}}",
    "java": "class C {{ void f(int a, int b) {{\n{}\n}} }}",
    "js": "function f(a, b) {{\n{}\n}}",
    "go": "package p\nfunc f(a int, b int) {{\n{}\n}}",
    "rs": "fn f(a: u32, b: u32) {{\n{}\n}}",
    "py": "def f(a, b):\n {}\n",
}


def normal_form(suffix, body):
    if suffix == "py":
        body = body.replace("\n", "\n ")
    source = read_source(WRAPPERS[suffix].format(body), f"code.{suffix}")
    return normalise(next(procedure for procedure in source.procedures if procedure.name == "f"))


CASES = {
    "halving": ("x = (a / 2)", [("c", "x = a >> 1;"), ("py", "x = int(a // 2)")]),
    "mean": ("x = ((a + b) / 2)", [("c", "x = a + (b - a) / 2;"), ("java", "x = (a + b) >>> 1;")]),
    "inner product": (
        "x = (a * b)",
        [("py", "x = a.T @ b"), ("py", "x = np.dot(a, b)"), ("java", "x = a.dotProduct(b);")],
    ),
    "norm": ("x = norm(a)", [("py", "x = np.linalg.norm(a, 2)"), ("java", "x = a.getNorm();")]),
    "quotient and remainder": (
        "q = (a / b)\nr = (a % b)",
        [("py", "q, r = divmod(a, b)"), ("rs", "let (q, r) = a.div_rem(&b);")],
    ),
    "zeros": (
        "for i in range:up(0, (a - 1), 1)\n  x[i] = 0",
        [("py", "x = np.zeros(a)"), ("py", "x = [0] * a")],
    ),
    "rotation": (
        "x = ((a << 5) | (a >> 27))",
        [("c", "x = a << 5 | a >> (32 - 5);"), ("c", "x = ROTL32(a, 5);"), ("rs", "x = a.rotate_left(5);")],
    ),
    "dequeue": (
        "x = pop:queue(a)",
        [("py", "x = a.popleft()"), ("go", "x := a[0]\na = a[1:]"), ("cpp", "x = a.front(); a.pop_front();")],
    ),
    "pop": ("x = pop(a)", [("cpp", "x = a.top(); a.pop();"), ("go", "x := a[len(a)-1]\na = a[:len(a)-1]")]),
    "least": ("x = pop:heap(a)", [("go", "x := heap.Pop(&a)"), ("py", "x = min(a, key=b.get)\na.remove(x)")]),
    "top": (
        "x = peek(a)",
        [("py", "x = a[-1]"), ("js", "x = a[a.length - 1]"), ("rs", "x = a.last().unwrap();")],
    ),
    "a first item": ("x = empty\ndo push(x, a)", [("py", "x = deque([a])"), ("js", "x = []; x.push(a)")]),
    "enumeration": (
        "for i in range:up(0, (length(a) - 1), 1)\n  x = a[i]\n  do g(x)",
        [("py", "for i, x in enumerate(a): g(x)"), ("rs", "for (i, x) in a.iter().enumerate() { g(x); }")],
    ),
    "new member": (
        "if not(a[b])\n  a[b] = true\n  do g()",
        [
            ("java", "if (a.add(b)) g();"),
            ("rs", "if a.insert(b) { g(); }"),
            ("cpp", "if (!a.count(b)) { a.insert(b); g(); }"),
        ],
    ),
    "three-way test": (
        "if (a < b)\n  x = 1\nelse\n  x = 2",
        [("rs", "match a.cmp(&b) { Ordering::Less => x = 1, _ => x = 2 }")],
    ),
    "filled array": (
        "for i in range:up(0, (a - 1), 1)\n  x[i] = b",
        [("js", "x = new Array(a).fill(b)"), ("cpp", "std::vector<int> x(a, b);")],
    ),
    "word-sized product": (
        "x = (a * b)",
        [("js", "x = Math.imul(a, b) >>> 0"), ("py", "x = a * b & 0xFFFFFFFF"), ("js", "x = ~~(a * b)")],
    ),
    "oddness": (
        "if ((a % 2) != 0)\n  x = 1",
        [("c", "if (a & 1) x = 1;"), ("py", "if a % 2 == 1: x = 1"), ("rs", "if a.is_odd() { x = 1; }")],
    ),
    "comparison": (
        "if (b < a)\n  x = 1",
        [
            ("c", "if (!(a <= b)) x = 1;"),
            ("java", "if (a.compareTo(b) > 0) x = 1;"),
            ("java", "if (order.compare(b, a) < 0) x = 1;"),
        ],
    ),
    "minimum": (
        "if (b < a)\n  a = b",
        [("py", "a = min(a, b)"), ("java", "a = Math.min(b, a);"), ("c", "a = b < a ? b : a;")],
    ),
    "extremum": ("x = max(a, b)", [("c", "if (a > b) x = a; else x = b;"), ("js", "x = Math.max(a, b);")]),
    "swap": (
        "do swap(v[a], v[b])",
        [
            ("c", "t = v[a]; v[a] = v[b]; v[b] = t;"),
            ("py", "v[a], v[b] = v[b], v[a]"),
            ("rs", "v.swap(a, b);"),
            ("java", "Collections.swap(v, a, b);"),
        ],
    ),
    "matrix": (
        "m[a][b] = m[b][a]",
        [
            ("c", "m[a * n + b] = m[b * n + a];"),
            ("c", "lib_matrix_set(m, a, b, lib_matrix_get(m, b, a));"),
            ("java", "m.setEntry(a, b, m.getEntry(b, a));"),
            ("py", "self.m[a, b] = self.m[b, a]"),
        ],
    ),
    "field": (
        "left[a] = right[b]",
        [("c", "a->left = b->right;"), ("java", "a.setLeft(b.getRight());"), ("py", "left[a] = right[b]")],
    ),
    "big numbers": ("x = ((a * b) % m)", [("java", "x = a.multiply(b).mod(m);"), ("c", "x = a * b % m;")]),
    "side effects": (
        "v[a] = w[b]\nb = (b + 1)\na = (a + 1)",
        [("c", "v[a++] = w[b++];"), ("py", "v[a] = w[b]\nb += 1\na += 1")],
    ),
    "counting": (
        "for i in range:up(0, (a - 1), 1)\n  s = (s + i)",
        [
            ("c", "for (i = 0; i < a; i++) s += i;"),
            ("c", "i = 0; while (i != a) { s += i; ++i; }"),
            ("py", "for i in range(a): s += i"),
            ("rs", "for i in 0..a { s += i; }"),
        ],
    ),
    "counting down": (
        "for i in range:down((a - 1), 0, 1)\n  s = (s + i)",
        [
            ("go", "for i := a - 1; i >= 0; i-- { s += i }"),
            ("py", "for i in range(a - 1, -1, -1): s += i"),
            ("rs", "for i in (0..a).rev() { s += i; }"),
        ],
    ),
    "iteration": (
        "for x in a\n  s = (s + x)",
        [
            ("java", "for (int x : a) s += x;"),
            ("java", "Iterator it = a.iterator(); while (it.hasNext()) { x = it.next(); s += x; }"),
        ],
    ),
    "comprehension": (
        "s = 0\nfor x in a\n  s = (s + (x * x))",
        [("py", "s = sum(x ** 2 for x in a)"), ("js", "s = 0; for (const x of a) s += x * x;")],
    ),
    "guard and set": (
        "for x in a\n  if not(seen[x])\n    seen[x] = true",
        [
            ("py", "for x in a:\n if x in seen: continue\n seen.add(x)"),
            ("java", "for (int x : a) if (seen[x] == false) seen[x] = true;"),
        ],
    ),
    "draining": (
        "while not(empty(q))\n  x = pop:queue(q)\n  do work(x)",
        [
            ("py", "while q:\n x = q.popleft()\n work(x)"),
            ("java", "while (!q.isEmpty()) { x = q.poll(); work(x); }"),
            ("js", "while (q.length > 0) { x = q.shift(); work(x); }"),
            ("c", "for (;;) { if (lib_queue_empty(&q)) break; x = dequeue(&q); CHECK(work(x)); }"),
        ],
    ),
    "iterator": (
        "for x in a\n  s = (s + x)",
        [("cpp", "for (auto x = a.begin(); x != a.end(); ++x) s += *x;")],
    ),
    "countdown": ("for a in range:down((a - 1), 0, 1)\n  s = (s + a)", [("c", "while (a--) s += a;")]),
    "filling": (
        "for i in range:up(0, (length(v) - 1), 1)\n  v[i] = inf",
        [("py", "v = [math.inf] * len(v)"), ("java", "Arrays.fill(v, Integer.MAX_VALUE);")],
    ),
    "early return": (
        "if (a < b)\n  x = 1",
        [("c", "if (a >= b) return; x = 1;"), ("py", "if a < b: x = 1")],
    ),
    "failure": (
        "if (a < b)\n  throw\nx = 1",
        [("c", 'if (a < b) LIB_ERROR("too small"); else x = 1;'), ("py", "if a < b: raise Bad\nx = 1")],
    ),
    "tail call": (
        "while true\n  if (b == 0)\n    return a\n  b = (b - 1)",
        [("c", "if (b == 0) return a; return f(a, b - 1);")],
    ),
    "at most": ("x = (a <= b)", [("c", "x = le(a, b);"), ("js", "x = b.gte(a)")]),
    "own entry": ("x = self[a][b]", [("java", "x = getEntry(a, b);"), ("java", "x = this.getEntry(a, b);")]),
    "lookup with a default": (
        "x = d[a]",
        [("py", "x = d.get(a, 1e9)"), ("py", "x = d.get(a, '')"), ("java", "x = d.getOrDefault(a, b);")],
    ),
    "a table of sizes": ("x = size[a]", [("c", "x = sets->size[a];"), ("py", "x = self.size[a]")]),
    "a count that is no length": ("x = retry_count[a]", [("c", "x = a->retry_count;")]),
    "a name that ends like an operation": ("x = scan_inner(a, b)", [("py", "x = scan_inner(a, b)")]),
    "scaled sum": (
        "x = (x + (alpha * p))",
        [
            ("py", "x += alpha * p"),
            ("py", "x.add_(p, alpha=alpha)"),
            ("py", "np.add(x, alpha * p, out=x)"),
            ("c", "cblas_daxpy(n, alpha, p, 1, x, 1);"),
            ("c", "gsl_blas_daxpy(alpha, p, x);"),
            ("go", "impl.Daxpy(n, alpha, p, 1, x, 1)"),
            ("go", "floats.AddScaled(x, alpha, p)"),
            ("java", "x.add(alpha, p);"),
            ("java", "x.plusEquals(alpha.times(p));"),
            ("cpp", "x.noalias() += alpha.cwiseProduct(p);"),
        ],
    ),
    "scaled difference": ("r = (r - (a * q))", [("java", "r.add(-a, q);"), ("c", "axpy(-a, q, r);")]),
    "insertion at a position": ("do push(v, b)", [("java", "v.add(a, b);")]),
    "moving average": (
        "v = ((v * b) + (((1 - b) * g) * g))",
        [
            ("py", "v.mul_(b).addcmul_(g, g, value=1 - b)"),
            ("py", "state['v'] = state['v'] * group['b'] + (1 - b) * g * g"),
            ("c", "ctx->v = ctx->v * b + (1 - b) * g * g;"),
        ],
    ),
    "interpolation": ("m = ((b * m) + ((1 - b) * g))", [("py", "m.lerp_(g, 1 - b)")]),
    "sum of products": (
        "x = (a * b)",
        [("py", "x = np.sum(a * b, axis=0)"), ("c", "x = ddot(n, a, 1, b, 1);")],
    ),
    "matrix times vector": ("y = (A * x)", [("java", "A.mult(x, y);"), ("java", "y = A.operate(x);")]),
    "length of a vector": (
        "x = norm(a)",
        [("py", "x = np.sqrt(a.dot(a))"), ("c", "x = dnrm2_(&n, a, &one);")],
    ),
    "column": ("x = A[b]", [("py", "x = A[:, b].astype(float)"), ("cpp", "x = A.col(b);")]),
    "dimension": ("x = length(a)", [("py", "x = a.shape[0]"), ("java", "x = a.getRowDimension();")]),
    "subscripts in parentheses": ("A[a][b] = (A[b][a] * g(a))", [("cpp", "A(a, b) = A(b, a) * g(a);")]),
    "power of two": ("x = (1 << a)", [("py", "x = 2 ** a"), ("c", "x = pow(2, a);"), ("c", "x = 1 << a;")]),
    "shift": ("x = (a >> b)", [("py", "x = a // 2 ** b"), ("java", "x = a >>> b;")]),
    "wide shift": ("x = (a << 16)", [("py", "x = 65536 * a"), ("py", "x = a * 2 ** 16")]),
    "low bits": ("x = (a % (1 << b))", [("py", "x = a % 2 ** b"), ("c", "x = a & ((1 << b) - 1);")]),
    "seven bits and a flag": (
        "x = ((a % 128) + 128)",
        [("c", "x = 0x80 | a & 0x7f;"), ("py", "x = a % 128 + 128")],
    ),
    "packing": ("x = ((a * 256) + b)", [("c", "x = a << 8 | b;"), ("py", "x = 256 * a + b")]),
    "setting a flag": ("x = (x | (1 << a))", [("c", "x |= 1 << a;")]),
    "wrapping": ("x = (a + b)", [("py", "x = (a + b) % 2 ** 32"), ("rs", "x = a.wrapping_add(b);")]),
    "rotation to the right": (
        "x = ((a << 25) | (a >> 7))",
        [
            ("c", "x = a >> 7 | a << 25;"),
            ("c", "x = (a >> 7) ^ (a << 25);"),
            ("rs", "x = a.rotate_right(7);"),
        ],
    ),
    "concatenation": (
        "x = (a + b)",
        [("js", "x = a.concat(b)"), ("js", "x = concatBytes(a, b)"), ("py", "x = b''.join([a, b])")],
    ),
    "prefix": (
        "x = slice(a, other(), b)",
        [("py", "x = a[0:b]"), ("js", "x = a.subarray(0, b)"), ("java", "x = Arrays.copyOfRange(a, 0, b);")],
    ),
    "copying": ("x = a", [("c", "memcpy(x, a, b);"), ("go", "copy(x[:], a)"), ("py", "x.copy_(a)")]),
    "number to bytes": (
        "x = to_bytes(a)",
        [
            ("py", "x = a.to_bytes(4, 'little')"),
            ("rs", "x = a.to_le_bytes();"),
            ("c", "STORE32_LE(x, a);"),
            ("go", "binary.LittleEndian.PutUint32(x, a)"),
            ("py", "x = I2OSP(a, 4)"),
            ("py", "x = struct.pack('<I', a)"),
        ],
    ),
    "bytes to number": (
        "x = from_bytes(a)",
        [
            ("py", "x = int.from_bytes(a, 'big')"),
            ("rs", "x = u32::from_be_bytes(a);"),
            ("go", "x = binary.BigEndian.Uint32(a)"),
            ("js", "x = a.readUInt32BE(0)"),
            ("py", "x = le_bytes_to_num(a)"),
        ],
    ),
    "a first entry": (
        "x = empty\nx[a] = 0\nx[b] = 1",
        [("py", "x = {a: 0}\nx[b] = 1"), ("py", "x = {}\nx[a] = 0\nx[b] = 1")],
    ),
    "a first pair": ("x = empty\ndo push(x, tuple(0, a))", [("py", "x = [(0, a)]")]),
    "true recursion": ("do recurse(a, 0)\ndo recurse(0, b)", [("c", "f(a, 0); f(0, b);")]),
}


@pytest.mark.parametrize(
    ("expected", "suffix", "body"),
    [
        pytest.param(expected, *spelling, id=f"{name} {number}")
        for name, (expected, spellings) in CASES.items()
        for number, spelling in enumerate(spellings)
    ],
)
def test_normal_form(expected, suffix, body):
    assert "\n".join(outline(normal_form(suffix, body).body)) == dedent(expected)


def test_merged_steps_keep_their_lines():
    (loop,) = normal_form("c", "i = 0;\nwhile (i < a) {\nt = v[i];\nv[i] = b;\nb = t;\ni++;\n}").body
    assert (loop.line, loop.absorbed) == (3, (2, 7))
    assert [(swap.line, swap.absorbed) for swap in loop.body] == [(4, (5, 6))]


def test_a_call_that_became_an_operator_is_still_a_call():
    (step,) = normal_form("c", "swap(a, b);").body
    assert step.calls == (("swap", "", 2),)


X, Y = Variable("x"), Variable("y")


@pytest.mark.parametrize(
    ("written", "plain"),
    [
        (Binary("//", X, Y), Binary("/", X, Y)),
        (Binary(">>>", X, ONE), Binary("/", X, TWO)),
        (Index(Cast("int *", X), Cast("size_t", Y)), Index(X, Y)),
        (Call("max", (X, Keyword("default", Cast("int", Y)))), Call("max", (X, Y))),
        (Method(Cast("Node", X), "visit", (Y,)), Method(X, "visit", (Y,))),
        (Cast("int", Over("sum", X, X, Y, ABSENT)), Over("sum", X, X, Y, ABSENT)),
        (Cast("void", Method(X, "set", (Y, ONE))), Method(X, "set", (Y, ONE))),
    ],
    ids=show,
)
@pytest.mark.parametrize("kind", [Kind.ASSIGN, Kind.DO, Kind.RETURN])
def test_what_only_a_comparison_needs_is_left_out(written, plain, kind):
    def normal(value):
        target = Variable("z") if kind is Kind.ASSIGN else ABSENT
        return normalise(Procedure("f", 1, 1, [Step(kind, 1, 1, value, target)]))

    assert normal(written) == normal(plain)


@pytest.mark.parametrize("wrapped", ["({}) ** 2", "square({})", "rotl({}, 9)", "({}).normalized()"])
def test_rules_that_repeat_an_operand_do_not_grow_exponentially(wrapped):
    nested = reduce(lambda inner, _: wrapped.format(inner), range(16), "a")
    (step,) = normal_form("py", f"x = {nested}").body
    assert len(list(walk(step.value))) < 1000
