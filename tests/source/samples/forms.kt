import a.b.Heap as H
class Graph<T>
private constructor(val n: Int) {
    init { reset() }
    val isBig: Boolean
        get() = n > 9
    companion object {
        fun empty() = Graph(0)
    }
}
@Since("1.3")
@Suppress("A(", Other("b"))
fun IntArray.walk(start: Int = 0, vararg more: Int): Int {
    require(start >= 0)
    val d = IntArray(n) { Int.MAX_VALUE }
    val queue = mutableListOf(start)
    outer@ for (i in n - 1 downTo 0 step 2) {
        for ((k, v) in withIndex()) if (!seen.contains(v)) continue@outer else break
        this[i] += -d.size + (i ushr 1).toLong()
        ++d[i]
        d[i] = d[j].also { d[j] = d[i] }
    }
    while (queue.isNotEmpty()) {
        val u = queue.poll() ?: return -1
    }
    do { i-- } while (i !in d.indices)
    more.forEach { if (it == 0) return@forEach; sort(by = it!!) }
    repeat(n) { k -> f(k) }
    when (val s = next()) {
        1, 2 -> a()
        else -> throw Stop()
    }
    try { a() } catch (e: E) { b() } finally { c() }
    return when {
        n < 0 -> 0
        else -> minOf(n, d.lastIndex)
    }
}
