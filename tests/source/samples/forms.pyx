cimport numpy as np
from libc.math cimport sqrt
ctypedef double real
cdef extern from "a.h":
    int outside(int x)
cdef struct Pair:
    int a
cdef inline unsigned long norm(const real[:, ::1] a, int* n,
                               object key=None) except -1 nogil:
    """Documented: <b>a</b>."""
    cdef int i, j = 0, k[3]
    cdef:
        real total = <real>j, *p = &a[0, 0]
        vector[int] seen = vector[int](3)
    for i from 0 <= i < n[0]:
        if i < j > 1 and p != NULL:
            total += <int><char>a[i] & k[1]
    for n > i >= 0:
        total = sizeof(unsigned int)
    with nogil:
        for i in prange(n, schedule="static"):
            total -= 1
    return sqrt(total)
cdef class Heap(Base):
    cdef readonly int size
    cpdef void push(self, np.ndarray[int, ndim=1] x not None):
        self.size += 1
