import pytest

from tests.pseudocode.checking import check, outlines, read


@pytest.mark.parametrize(
    ("written", "steps"),
    [
        ("s ← a_ij + q_{a-1} + x₀", "s = ((a[i][j] + q[(a - 1)]) + x[0])"),
        ("x_max ← make_set(new_i)", "x_max = make_set(new_i)"),
        ("u = EXTRACT-MIN(Q) + n-length(s)", "u = ((EXTRACT-MIN(Q) + n) - length(s))"),
        ("y ← 2x + 3(x − 1)(x + 1) + n log n", "y = (((2 * x) + ((3 * (x - 1)) * (x + 1))) + (n * log(n)))"),
        ("y ← -x² + √s + b^q mod N", "y = ((neg((x ** 2)) + sqrt(s)) + ((b ** q) % N))"),
        ("m ← ⌊(a + b) / 2⌋ + ⌈c⌉ div 2", "m = (floor(((a + b) / 2)) + (ceil(c) // 2))"),
        ("m = (lo + hi) // 2  // the middle", "m = ((lo + hi) // 2)"),
        ("x ← 2^{n-1} + y⁻¹", "x = ((2 ** (n - 1)) + (y ** neg(1)))"),
        ("x ← pᵀAp", "x = ((transpose(p) * A) * p)"),
        ("h ← (h ROL 5) xor (x and 0xFF)", "h = (rotl(h, 5) ^ (x & 255))"),
        ("A(k, 1:n) ↔ A(p, 1:n)", "do swap(slice(A[k], 1, n), slice(A[p], 1, n))"),
        ("m ← b · g_t (Update the first moment)", "m = (b * g[t])"),
        ("h = (h >> 1) ^ 0xFF", "h = ((h >> 1) ^ 255)"),
        ("e ← |x − y| + |S| + ‖v‖₂", "e = ((abs((x - y)) + length(S)) + norm(v))"),
        ("t ← 0 ≤ i < n ∧ ¬(x ∉ S)", "t = (((0 <= i) and (i < n)) and not(not((x in S))))"),
        ("t ← a ≡ 1 (mod n)", "t = ((a % n) == 1)"),
        ("t ← x<-1", "t = (x < neg(1))"),
        ("s ← Σ_{i=1}^{n} a_i b_i", "s = over:sum((a[i] * b[i]), i, range:up(1, n, 1), other())"),
        ("p ← ∏_{j≠i} x_j", "p = over:product(x[j], j, other(), (j != i))"),
        ("u ← argmin_{v ∈ Q} d[v]", "u = over:argmin(d[v], v, Q, other())"),
        ("c ← min{ f(k) : i ≤ k < j }", "c = over:min(f(k), k, range:up(i, (j - 1), 1), other())"),
        ("T ← {v ∈ V | deg(v) = 0}", "T = over:list(v, v, V, (deg(v) == 0))"),
        ("λ ← xᵀy", "λ = (transpose(x) * y)"),
        ("d_{ij}^{(k)} ← d_{ik}^{(k−1)}", "d[i][j] = d[i][k]"),
        ("w ← x > 0 ? x : y", "w = cond((x > 0), x, y)"),
        (r"x \gets \lfloor \frac{a + b}{2} \rfloor \cdot \alpha", "x = (floor(((a + b) / 2)) * α)"),
        ("größe ← длина + 长度", "größe = (длина + 长度)"),
        ("S ← S ∪ {x}", "do push(S, x)"),
        (r"S ← S \ {x}", "do remove(S, x)"),
        ("w(x, y) = w(y, x) + h(x)", "w[x][y] = (w[y][x] + h(x))"),
        ("(key, _) = derive(seed)", "tuple(key, _) = derive(seed)"),
        ("i, j := 0, n", "tuple(i, j) = tuple(0, n)"),
        ("i ← 0, j ← n", "i = 0\nj = n"),
        ("i ← 0  S_w ← ∅", "i = 0\nS[w] = empty"),
        ("a = b = 0", "a = 0\nb = 0"),
        ("int total += a[i]; i++", "total = (total + a[i])\ni = (i + 1)"),
        ("end = od + next", "end = (od + next)"),
        ("Q = [s] (a queue with just s)", "Q = list(s)"),
        ("β ← rᵀr / pᵀq", "β = ((transpose(r) * r) / (transpose(p) * q))"),
        ("m^{[t]} ← β m^{[t-1]} + α(1 - g)", "m = ((β * m) + (α * (1 - g)))"),
        ("x_{k+1} = x_k - α_k ∇f(x_k)", "x = (x - (α * gradient(f(x))))"),
        ("s ← x^{(t+1)} - x^{(t)}", "s = (x - x_old)"),
        ("θ̂ ← θ' / 2^T", "θ̂ = (θ' / (2 ** T))"),
        ("r ← p(y | x) / q(x)", "r = (p(y, x) / q(x))"),
        ("q ← q + α[r + γ V(s) - q]", "q = (q + (α * ((r + (γ * V(s))) - q)))"),
        ("Σ_k ← Σ_k + 1{x > 0} · Π_C(x)", "Σ[k] = (Σ[k] + ((x > 0) * Π(x)))"),
        ("x_{t|t} = x_{t|t-1} + K y", "x = (x + (K * y))"),
        ("g ← (∂L) / (∂w)", "g = gradient(L)"),
        ("v ← E[X^2] - E[i]", "v = (mean((X ** 2)) - E[i])"),
        ("e ← ∑_n w_n [y_n ≠ z_n]", "e = over:sum((w[n] * (y[n] != z[n])), n, other(), other())"),
        ("y ← max_a Q(s, a) - b", "y = (over:max(Q(s, a), a, other(), other()) - b)"),
        (
            "y ← r + γ max_a Q(s, a) - b",
            "y = ((r + (γ * over:max(Q(s, a), a, other(), other()))) - b)",
        ),
        ("y ← min_k c_k + b + d_k", "y = over:min(((c[k] + b) + d[k]), k, other(), other())"),
        ("t ← a ≡ 3 mod n", "t = ((a % n) == 3)"),
        ("t ← x ∈ [lo, hi)", "t = ((lo <= x) and (x < hi))"),
        ("t ← ∀ v ∈ V : d[v] > 0 and c[v]", "t = over:all(((d[v] > 0) and c[v]), v, V, other())"),
        ("t ← d[v] < 0 for some v ∈ V", "t = over:any((d[v] < 0), v, V, other())"),
        ("t ← ∃ k s.t. f(k) = 0", "t = over:any((f(k) == 0), k, other(), other())"),
        ("n ← 2|S| + 1", "n = ((2 * length(S)) + 1)"),
        ("W ← 0^{m × n}", "W = zeros(m, n)"),
        ("w ← (0, …, 0) ∈ R^d", "w = (list(0) * _)"),
        ("B ← {f(x_i)}_{i=1}^m", "B = over:list(f(x[i]), i, range:up(1, m, 1), other())"),
        ("p ← -∇^2 f(x)^{-1} ∇f(x)", "p = (neg((hessian(f(x)) ** neg(1))) * gradient(f(x)))"),
        ("∇w ← -η g\nw ← w + ∇w", "∇w = (neg(η) * g)\nw = (w + ∇w)"),
        ("x ← x + α Δ x", "x = (x + (α * Δx))"),
        ("z ← ∫_0^1 f(x) dx", "z = integral(f(x))"),
        ("c ← E_k(m) xor N_IV", "c = (E(k, m) ^ N_IV)"),
        ("L ‖ R ← block\nout ← R ‖ L", "tuple(L, R) = block\nout = concat(R, L)"),
        ("push(Q, <d, v>)", "do push(Q, tuple(d, v))"),
        ("d ← r^{t+1} + γ^t V(s^t)", "d = (r + ((γ ** t) * V(s)))"),
        ("y ← μ + ε, ε ~ N(0, 1)", "ε = random(N(0, 1))\ny = (μ + ε)"),
        ("J_t^*(x) ← c(x) + J_{t+1}^*(x)", "J*[x] = (c(x) + J*[x])"),
        ("y ← q^A(s, a) + w^{old} + x^n", "y = ((q_A(s, a) + w_old) + (x ** n))"),
        ("σ^2 ← v\ny ← x / σ^2", "σ_2 = v\ny = (x / σ_2)"),
        ("e ← max_s |v(s) - u(s)|", "e = over:max(abs((v(s) - u(s))), s, other(), other())"),
        ("y ← x + (h / 2)[f(x) + f(y)]", "y = (x + ((h / 2) * (f(x) + f(y))))"),
        ("w ← sgn(a)||b||_1", "w = (sgn(a) * norm(b))"),
        ("total + = w|_S", "total = (total + w[S])"),
        ("∀ v ∈ S, c(v) ← 0", "for v in S\n  c[v] = 0"),
        ("for i = n - 1, n - 2, …, k: f(i)", "for i in range:down((n - 1), k, 1)\n  do f(i)"),
        ("insert (a, 1) and (b, 2) into Q", "do push(Q, tuple(a, 1))\ndo push(Q, tuple(b, 2))"),
        ("q ← nearest node in T towards r", "q = @nearest node in T towards r@"),
        ("x ← prox_{λ}(x - g) + Π_C(x - g)", "x = (prox((x - g)) + Π((x - g)))"),
        ("u ~ U[0, 1]", "u = random(0, 1)"),
        ("U Σ V^T ← svd(A)", "tuple(U, Σ, V) = svd(A)"),
        (r"x ← A \ b", "x = solve(A, b)"),
        ("e ← I(y ≠ z) + 1_{x > 0} + [x - 1]_+", "e = (((y != z) + (x > 0)) + max((x - 1), 0))"),
        ("q ← a div b\nr ← a - qb", "q = (a // b)\nr = (a - (q * b))"),
        ("y ← log_2 n + sin^2 x", "y = (log(n) + (sin(x) ** 2))"),
        ("if d | n: f(d)", "if ((n % d) == 0)\n  do f(d)"),
        ("if a, b > 0: f(d)", "if ((a > 0) and (b > 0))\n  do f(d)"),
        ("x ← 1\nOutput: x + 1", "x = 1\nreturn (x + 1)"),
        ("if n < 0, output 0 and stop\noutput n", "if (n < 0)\n  return 0\nreturn n"),
        ("b ← argmax f(x) ∀ x ∈ S", "b = over:argmax(f(x), x, S, other())"),
        ("while i < n & j < m: f(i)", "while ((i < n) and (j < m))\n  do f(i)"),
        ("w_1 = … = w_n = 1", "slice(w, 1, n) = 1"),
        ("w ∝ p q", "w = (p * q)"),
        ("for t ≥ 1: f(t)", "for t in range:up(1, inf, 1)\n  do f(t)"),
        ("c = f(x_1, …, x_n)", "c = f(slice(x, 1, n))"),
        ("h = (h >>> 3) div 2", "h = ((h >>> 3) // 2)"),
        ("m = a || b || c", "m = concat(a, b, c)"),
        ("ok = false\nok = ok || f(x)", "ok = false\nok = (ok or f(x))"),
        ("flags = READ | WRITE | SYNC", "flags = ((READ | WRITE) | SYNC)"),
        ("byte[n] r = f(drop_rate_)", "r = f(drop_rate_)"),
    ],
)
def test_maths(written, steps):
    check(written, steps)


@pytest.mark.parametrize(
    ("written", "steps"),
    [
        ("push x onto S", "do push(S, x)"),
        ("Add the edge (u, v) to the tree T.", "do push(T, tuple(u, v))"),
        ("append x + 1 to the end of L", "do push(L, (x + 1))"),
        ("add 1 to total", "total = (total + 1)"),
        ("exchange A[i] ↔ A[j]", "do swap(A[i], A[j])"),
        ("swap rows i and p of A", "do swap(A[i], A[p])"),
        ("set each element of d to zero", "do fill(d, 0)"),
        ("take v from the bag", "v = pop(bag)"),
        ("enqueue s → Q", "do push(Q, s)"),
        ("dequeue v ← Q", "v = pop(Q)"),
        ("sample u ~ U(0, 1)", "u = random(0, 1)"),
        ("d[v] ← 0, v ∈ V", "for v in V\n  d[v] = 0"),
        ("c ← array of k + 1 zeros", "c = (list(0) * (k + 1))"),
        ("if d > 9, subtract 9 from d", "if (d > 9)\n  d = (d - 9)"),
        ("y's parent ← x's left child", "y.parent = x.left"),
        ("x ← x AND (x − 1)", "x = (x & (x - 1))"),
        ("m ← the midpoint of a and b", "m = ((a + b) / 2)"),
        ("s ← 0\nadd d to s", "s = 0\ns = (s + d)"),
        ("u ← f(Q)\nfor all (u, v) ∈ E do go()", "u = f(Q)\nfor v in neighbours(u)\n  do go()"),
        ("swap a and b", "do swap(a, b)"),
        ("mark x as visited and enqueue x", "visited[x] = true\ndo push(queue, x)"),
        ("mark x as unvisited", "visited[x] = false"),
        ("u := remove the vertex with the smallest key from Q", "u = pop_min(Q)"),
        ("u ← vertex in Q with minimum d[u]\nremove u from Q", "u = pop_min(Q)\ndo remove(Q, u)"),
        ("dequeue a vertex u from the queue", "u = pop(queue)"),
        ("lower the key of y in Q to d", "do decrease_key(Q, y, d)"),
        ("let S be an empty stack", "S = empty"),
        ("let A[1..n] be a new array", "A = new:array()"),
        ("n = the number of items in X - 1", "n = (length(X) - 1)"),
        ("Set i to 0 and j to n", "i = 0\nj = n"),
        ("increment x", "x = (x + 1)"),
        ("j ← a random integer between 0 and i", "j = random(0, i)"),
        ("d[x] ← ∞ for all x ∈ V", "for x in V\n  d[x] = inf"),
        ("return x if x < 2", "if (x < 2)\n  return x"),
        ('error "underflow"', 'throw "underflow"'),
        ("sort E by weight", "do sort(E, @sort E by weight@)"),
        ("run Bellman-Ford on H from z", "do Bellman-Ford(H, z)"),
        ("y = f(the left half of x)", "y = f(@the left half of x@)"),
        ("Raise x to the power n", "x = (x ** n)"),
        ("Raise the curtain", "prose @Raise the curtain@"),
        ("Abort these steps.", "return"),
        ("Keep y with probability p", "if (random() < p)\n  prose @Keep y@"),
        ("Return the result of checking if n is odd.", "return ((n % 2) == 1)"),
        ("Append x to S, if any.", "do push(S, x)"),
        ("for each v ∈ V, d[v] = 0", "for v in V\n  d[v] = 0"),
        ("End session", "prose @End session@"),
        ("Let a and b be x and y, respectively.", "a = x\nb = y"),
        ("Set box's width and height to 0.", "box.width = 0\nbox.height = 0"),
        ("Let c be the UTF-8 form of s's last row.", "c = @the UTF-8 form of s's last row@"),
        ("Update the mean: m ← m + d / n", "m = (m + (d / n))"),
        ("Choose j ∈ J such that it fits", "j = other(@Choose j ∈ J such that it fits@, (j in J))"),
        ("For safety, clear the buffer.", "prose @For safety, clear the buffer@"),
        ("rebalance the tree", "prose @rebalance the tree@"),
    ],
)
def test_commands_in_prose(written, steps):
    check(written, steps)


@pytest.mark.parametrize(
    ("header", "step"),
    [
        ("while Q is not empty", "while not(is_empty(Q))"),
        ("if n is odd or x is undefined", "if (((n % 2) == 1) or (x == nil))"),
        ("if y has not been seen", "if not(seen[y])"),
        ("if y is still in H and w < b", "if ((y in H) and (w < b))"),
        ("if a is less than or equal to b", "if (a <= b)"),
        ("if x ≠ nil and x crosses the line", "if ((x != nil) and @x crosses the line@)"),
        ("if p lies between a and b", "if @p lies between a and b@"),
        ("if not $a or b$ and @c holds@", "if (not((a or b)) and @c holds@)"),
        ("if n is not a power of 2", "if @n is not a power of 2@"),
        ("for i ∈ [n]", "for i in range:up(1, n, 1)"),
        ("while a > 0 /\\ b > 0", "while ((a > 0) and (b > 0))"),
        ("for i = k+1:n", "for i in range:up((k + 1), n, 1)"),
        ("for i = n:-1:1", "for i in range:down(n, 1, 1)"),
        ("for each arc (u, v)", "for tuple(u, v) in edges"),
        ("for each edge (u, v) with weight w in E", "for tuple(u, v) in E"),
        ("for each v ∈ N(u)", "for v in neighbours(u)"),
        ("if n is 0 or 1", "if ((n == 0) or (n == 1))"),
        ("if x has no left child", "if (x.left == nil)"),
        ("if the lowest bit of e is 1", "if ((e % 2) != 0)"),
        ("for each neighbour y of x", "for y in neighbours(x)"),
        ("for each vertex v in G.V", "for v in G.V"),
        ("for all edges from v to w", "for w in neighbours(v)"),
        ("for each edge (u, v) ∈ E, lightest first", "for tuple(u, v) in E"),
        ("for i from n down to 1 step 2", "for i in range:down(n, 1, 2)"),
        ("for i = 1, 3, …, n", "for i in range:up(1, n, 2)"),
        ("for i ← 1, n do", "for i in range:up(1, n, 1)"),
        ("for 0 ≤ i < n", "for i in range:up(0, (n - 1), 1)"),
        ("For each i in the range 1 to 4, inclusive:", "for i in range:up(1, 4, 1)"),
        ("for each x in S, in reverse order", "for x in reversed(S)"),
        (
            "If c is 1 or 2 and d is neither A nor B:",
            "if (((c == 1) or (c == 2)) and ((d != A) and (d != B)))",
        ),
        ("If s's mode is not active, run these steps:", "if (s.mode != active)"),
        ("if ∃ v ∈ S such that d(v) < 3", "if over:any((d(v) < 3), v, S, other())"),
        ("while e > 0, k < n", "while ((e > 0) and (k < n))"),
        ("repeat k times", "for _ in range:up(1, k, 1)"),
    ],
)
def test_tests_and_ranges(header, step):
    check(f"{header}\n    go()", f"{step}\n  do go()")


def test_the_rounds_of_an_iteration_are_one_variable():
    check(
        "SOLVE(x_0, n)\nfor k = 0 to n\n    d_k ← f(x_k)\n    x_{k+1} ← x_k - d_k\nreturn x_n",
        "for k in range:up(0, n, 1)\n  d = f(x)\n  x = (x - d)\nreturn x",
    )


@pytest.mark.parametrize(
    ("written", "step"),
    [
        ("s_k ← s_{k-1} + a_k", "s[k] = (s[(k - 1)] + a[k])"),
        ("r_{k+1} ← r_{k-1} - r_k", "r[(k + 1)] = (r[(k - 1)] - r[k])"),
        ("t[k] ← 2 t[k-1]", "t[k] = (2 * t[(k - 1)])"),
    ],
)
def test_a_sequence_that_is_kept_stays_an_array(written, step):
    check(f"for k = 1 to n\n    {written}", f"for k in range:up(1, n, 1)\n  {step}")


def test_a_sentence_in_parentheses_is_a_comment():
    check(
        "while a < b do  (while there is room)\n    (move one to the right)\n    a ← a + 1",
        "while (a < b)\n  a = (a + 1)",
    )


def test_a_long_sentence_that_heads_a_block_is_a_step():
    text = "While there is some worker who is idle and has not asked every shop\n" + "    x ← 1\n" * 3
    assert outlines(read(text))[0].startswith("while @there is some worker")


def test_a_step_keeps_its_words_without_marks_number_or_comment():
    body = (
        read("1  while $i > 0$ and @Q is not empty@  // why\n2      push $x$ onto S")
        .queries[0]
        .procedures[0]
        .body
    )
    assert [body[0].text, body[0].body[0].text] == ["while i > 0 and Q is not empty", "push x onto S"]
