"""The same three algorithms, as a native of each language would write them."""

_C = """
int gcd(int a, int b) {
    while (b != 0) { int r = a % b; a = b; b = r; }
    return a;
}
int search(const int *xs, int n, int key) {
    int lo = 0, hi = n;
    while (lo < hi) {
        int mid = (lo + hi) >> 1;
        if (xs[mid] == key) return mid;
        else if (xs[mid] < key) lo = mid + 1;
        else hi = mid;
    }
    return -1;
}
void bubble(int *xs, int n) {
    for (int i = 0; i < n; i++)
        for (int j = 1; j < n - i; j++)
            if (xs[j - 1] > xs[j]) { int t = xs[j - 1]; xs[j - 1] = xs[j]; xs[j] = t; }
}
"""

_CPP = """
template <typename T> T gcd(T a, T b) {
    while (b != 0) { const auto r = a % b; a = b; b = r; }
    return a;
}
int search(const std::vector<int>& xs, std::size_t n, int key) {
    std::size_t lo{0}, hi{n};
    while (lo < hi) {
        auto mid = (lo + hi) / 2;
        if (xs.at(mid) == key) return static_cast<int>(mid);
        else if (xs[mid] < key) lo = mid + 1;
        else hi = mid;
    }
    return -1;
}
void bubble(std::vector<int>& xs, int n) {
    for (int i = 0; i < n; ++i)
        for (int j = 1; j < n - i; ++j)
            if (xs[j - 1] > xs[j]) std::swap(xs[j - 1], xs[j]);
}
"""

_JAVA = """
class Algorithms {
    static long gcd(long a, long b) {
        while (b != 0L) { final long r = a % b; a = b; b = r; }
        return a;
    }
    static int search(List<Integer> xs, int n, int key) {
        int lo = 0;
        int hi = n;
        while (lo < hi) {
            int mid = (lo + hi) >>> 1;
            if (xs.get(mid) == key) { return mid; }
            else if (xs.get(mid) < key) { lo = mid + 1; }
            else { hi = mid; }
        }
        return -1;
    }
    static void bubble(int[] xs, int n) {
        for (int i = 0; i < n; i++)
            for (int j = 1; j < n - i; j++)
                if (xs[j - 1] > xs[j]) { int t = xs[j - 1]; xs[j - 1] = xs[j]; xs[j] = t; }
    }
}
"""

_PYTHON = '''
def gcd(a, b):
    """The greatest common divisor."""
    while b != 0:
        r = a % b
        a = b
        b = r
    return a

def search(xs, n, key):
    lo, hi = 0, n
    while lo < hi:
        mid = (lo + hi) // 2
        if xs[mid] == key:
            return mid
        elif xs[mid] < key:
            lo = mid + 1
        else:
            hi = mid
    return -1

def bubble(xs, n):
    for i in range(n):
        for j in range(1, n - i):
            if xs[j - 1] > xs[j]:
                xs[j - 1], xs[j] = xs[j], xs[j - 1]
'''

_JAVASCRIPT = """
function gcd(a, b) {
    while (b !== 0) { const r = a % b; a = b; b = r; }
    return a;
}
const search = (xs, n, key) => {
    let lo = 0, hi = n;
    while (lo < hi) {
        const mid = Math.floor((lo + hi) / 2);
        if (xs[mid] === key) return mid;
        else if (xs[mid] < key) lo = mid + 1;
        else hi = mid;
    }
    return -1;
};
export function bubble(xs, n) {
    for (let i = 0; i < n; i++)
        for (let j = 1; j < n - i; j++)
            if (xs[j - 1] > xs[j]) [xs[j - 1], xs[j]] = [xs[j], xs[j - 1]];
}
"""

_TYPESCRIPT = """
export function gcd(a: number, b: number): number {
    while (b !== 0) { const r: number = a % b; a = b; b = r; }
    return a;
}
export function search<T>(xs: readonly T[], n: number, key: T): number {
    let lo = 0, hi = n;
    while (lo < hi) {
        const mid = (lo + hi) >>> 1;
        if (xs[mid] === key) return mid;
        else if (xs[mid]! < key) lo = mid + 1;
        else hi = mid;
    }
    return -1;
}
export function bubble(xs: number[], n: number): void {
    for (let i = 0; i < n; i += 1)
        for (let j = 1; j < n - i; j += 1)
            if (xs[j - 1] > xs[j]) [xs[j - 1], xs[j]] = [xs[j], xs[j - 1]];
}
"""

_GO = """
package algorithms

func gcd(a, b int) int {
	for b != 0 {
		r := a % b
		a = b
		b = r
	}
	return a
}

func search(xs []int, n, key int) int {
	lo, hi := 0, n
	for lo < hi {
		mid := int(uint(lo+hi) >> 1)
		switch {
		case xs[mid] == key:
			return mid
		case xs[mid] < key:
			lo = mid + 1
		default:
			hi = mid
		}
	}
	return -1
}

func bubble(xs []int, n int) {
	for i := 0; i < n; i++ {
		for j := 1; j < n-i; j++ {
			if xs[j-1] > xs[j] {
				xs[j-1], xs[j] = xs[j], xs[j-1]
			}
		}
	}
}
"""

_RUST = """
pub fn gcd(mut a: u64, mut b: u64) -> u64 {
    while b != 0 { let r = a % b; a = b; b = r; }
    a
}
fn search(xs: &[i32], n: usize, key: &i32) -> isize {
    let (mut lo, mut hi) = (0usize, n);
    while lo < hi {
        let mid = (lo + hi) / 2;
        if xs[mid] == *key { return mid as isize; }
        else if xs[mid] < *key { lo = mid + 1; }
        else { hi = mid; }
    }
    -1
}
fn bubble(xs: &mut [i32], n: usize) {
    for i in 0..n {
        for j in 1..n - i {
            if xs[j - 1] > xs[j] { xs.swap(j - 1, j); }
        }
    }
}
"""

_CSHARP = """
public static class Algorithms {
    public static long gcd(long a, long b) {
        while (b != 0) { var r = a % b; a = b; b = r; }
        return a;
    }
    public static int search(IList<int> xs, int n, int key) {
        int lo = 0, hi = n;
        while (lo < hi) {
            var mid = (lo + hi) / 2;
            if (xs[mid] == key) return mid;
            else if (xs[mid] < key) lo = mid + 1;
            else hi = mid;
        }
        return -1;
    }
    public static void bubble(int[] xs, int n) {
        for (var i = 0; i < n; i++)
            for (var j = 1; j < n - i; j++)
                if (xs[j - 1] > xs[j]) (xs[j - 1], xs[j]) = (xs[j], xs[j - 1]);
    }
}
"""

_CYTHON = """
cpdef long gcd(long a, long b):
    cdef long r
    while b != 0:
        r = a % b
        a = b
        b = r
    return a

cdef int search(const int[:] xs, int n, int key) noexcept nogil:
    cdef int mid, lo = 0, hi = n
    while lo < hi:
        mid = <int>(lo + hi) // 2
        if xs[mid] == key:
            return mid
        elif xs[mid] < key:
            lo = mid + 1
        else:
            hi = mid
    return -1

def bubble(double[::1] xs, int n):
    for i from 0 <= i < n:
        for j in range(1, n - i):
            if xs[j - 1] > xs[j]:
                xs[j - 1], xs[j] = xs[j], xs[j - 1]
"""

_KOTLIN = """
fun gcd(): Long {
    while (b != 0L) { val r = a % b; a = b; b = r }
    return a
}
fun search(xs: List<Int>, n: Int, key: Int): Int {
    var lo = 0
    var hi = n
    while (lo < hi) {
        val mid = (lo + hi) ushr 1
        when {
            xs[mid] == key -> return mid
            xs[mid] < key -> lo = mid + 1
            else -> hi = mid
        }
    }
    return -1
}
fun bubble(xs: IntArray, n: Int) {
    repeat(n) { i ->
        for (j in 1 until n - i)
            if (xs[j - 1] > xs[j]) xs[j - 1] = xs[j].also { xs[j] = xs[j - 1] }
    }
}
"""

# Positions stay as written, so these count from 0 as the others do, though a native would not.
_JULIA = """
function gcd(a::T, b::T) where T <: Integer
    while b != 0
        r = a % b
        a, b = b, r
    end
    a
end
function search(xs, n, key)
    lo, hi = 0, n
    @inbounds while lo < hi
        mid = (lo + hi) ÷ 2
        xs[mid] == key && return mid
        xs[mid] < key ? (lo = mid + 1) : (hi = mid)
    end
    return -1
end
function bubble(xs::AbstractVector, n)
    for i in 0:n-1, j in 1:n-i-1
        if xs[j - 1] > xs[j]
            xs[j - 1], xs[j] = xs[j], xs[j - 1]
        end
    end
end
"""

_MATLAB = """
function a = gcd(a, b)
while b ~= 0
    r = mod(a, b); a = b; b = r;
end
end

function found = search(xs, n, key)
lo = 0; hi = n;
while lo < hi
    mid = floor((lo + hi) / 2);
    if xs(mid) == key
        found = mid;
        return
    elseif xs(mid) < key
        lo = mid + 1;
    else
        hi = mid;
    end
end
found = -1;
end

function bubble(xs, n)
for i = 0:n-1
    for j = 1:n-i-1
        if xs(j - 1) > xs(j), xs([j-1, j]) = xs([j, j-1]); end
    end
end
end
"""

_FORTRAN = """
integer function gcd(a, b)
  do while (b /= 0)
    r = mod(a, b); a = b; b = r
  end do
  gcd = a
end function
function search(xs, n, key) result(found)
  integer, intent(in) :: xs(0:), n, key
  lo = 0
  hi = n
  do while (lo < hi)
    mid = (lo + hi) / 2
    if (xs(mid) == key) then
      found = mid
      return
    else if (xs(mid) .lt. key) then
      lo = mid + 1
    else
      hi = mid
    end if
  end do
  found = -1
end function
SUBROUTINE BUBBLE(XS, N)
  DIMENSION XS(0:N)
  DO I = 0, N - 1
    DO J = 1, N - I - 1
      IF (XS(J - 1) > XS(J)) THEN
        T = XS(J - 1); XS(J - 1) = XS(J); XS(J) = T
      END IF
    END DO
  END DO
END
"""

ALGORITHMS = {
    "a.c": _C,
    "a.cpp": _CPP,
    "A.java": _JAVA,
    "a.py": _PYTHON,
    "a.js": _JAVASCRIPT,
    "a.ts": _TYPESCRIPT,
    "a.go": _GO,
    "a.rs": _RUST,
    "A.cs": _CSHARP,
    "a.cu": _CPP.replace("\nint", "\n__host__ __device__ int").replace("\nvoid", "\n__global__ void"),
    "a.pyx": _CYTHON,
    "a.kt": _KOTLIN,
    "a.jl": _JULIA,
    "a.m": _MATLAB,
    "a.f90": _FORTRAN,
}
