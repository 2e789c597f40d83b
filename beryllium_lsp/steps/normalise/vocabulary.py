"""What libraries call the everyday operations on numbers and containers."""

from __future__ import annotations

import re
from functools import lru_cache

from beryllium_lsp.steps.expressions import EMPTY, INFINITY, ONE, TWO, ZERO, Expr, Index, Variable
from beryllium_lsp.steps.identifiers import split_name

_SPELLINGS = {
    "get": "get at charat getentry getvalue elementat getitem getunchecked getuncheckedmut getmut "
    "codepointat charcodeat matrix elem",
    "lookup": "getordefault getorelse getvalueordefault",
    "set": "set put setentry setvalue setitem",
    "add": "add plus",
    "push": "push append pushback emplaceback emplace addlast insert unshift appendleft pushfront addfirst "
    "insertlast insertfirst",
    "push:queue": "enqueue offer offerlast enq inject",
    "push:heap": "heappush heapinsert addwithpriority insertwithpriority",
    "pop": "pop popback removelast polllast",
    "pop:queue": "dequeue popleft popfront poll pollfirst shift removefirst deq eject",
    "pop:heap": "heappop popmin popmax extractmin extractmax deletemin deletemax delmin delmax removemin "
    "removemax",
    "peek": "peek top front back last getlast peeklast peekfirst",
    "remove": "remove delete erase discard del",
    "rekey": "decreasekey increasekey changekey updatekey decreasepriority changepriority",
    "length": "length len size strlen qsize count getsize getlength cardinality",
    "empty": "empty isempty",
    "contains": "contains has includes containskey haskey hasownproperty contain trygetvalue",
    "swap": "swap exchange exch iterswap swapelements",
    "fill": "fill setall",
    "memset": "memset",
    "tuple": "tie makepair maketuple",
    "sort": "sort sorted sortby sortbykey sortunstable stablesort qsort",
    "reverse": "reverse reversed rev",
    "random": "random rand randint randrange nextint nextdouble intn genrange uniformint uniform randomint "
    "randominteger randbelow",
    "neighbours": "neighbours neighbors successors adj adjacent adjacentvertices outedges getneighbors",
    "output": "output yield emit report",
    "compare": "compare compareto cmp comparator partialcmp comp comparefn",
    "<": "less lt lessthan isless",
    "<=": "le lte leq lessequal lessorequal lessthanorequal",
    ">": "greater gt greaterthan isgreater",
    ">=": "ge gte geq greaterequal greaterorequal greaterthanorequal",
    "!=": "ne neq notequal notequals",
    "==": "equals equal eq isequal",
    "-": "subtract sub minus",
    "*": "multiply mul times mult imul dot vdot dotproduct inner innerproduct outer matmul matvec mmul",
    "norm": "norm getnorm norm2 l2norm normf frobeniusnorm getfrobeniusnorm euclideanlength euclideannorm",
    "zeros": "zeros",
    "ones": "ones",
    "/": "divide div quo divfloor floordiv",
    "%": "mod remainder rem fmod modfloor floormod",
    "^": "xor",
    ">>": "shiftright rsh",
    "<<": "shiftleft lsh",
    "rotl": "rotl rotl32 rotl64 rol rol32 rol64 rotateleft rotateleft32 rotateleft64",
    "rotr": "rotr rotr32 rotr64 ror ror32 ror64 rotateright",
    "sign": "signum",
    "neg": "negate neg negative",
    "min": "min fmin minimum",
    "max": "max fmax maximum",
    "abs": "abs fabs",
    "sqrt": "sqrt isqrt sqrtf",
    "maths": "exp log sin cos tan atan2 log2 ln",
    "range": "range xrange arange",
    "stride": "stepby",
    "sum": "sum fsum",
    "any": "any",
    "all": "all",
    # These change a value's type or ownership, not the value.
    "same": "floor trunc int float double long clone cloned copied copy unwrap iter intoiter itermut "
    "iterator items keys values keyset entryset toowned index intvalue doublevalue longvalue valueof asref "
    "list tuple enumerate some ok chars tochararray uint int64 uint64 int32 uint32 float64 byte move "
    "ord chr deque int8t int16t int32t int64t uint8t uint16t uint32t uint64t uint8 uint16 sizet "
    "float32 bigint bytes bytearray tobytearray asbytes asslice tovec tolist toarray tryinto deepcopy "
    "array asarray asanyarray ascontiguousarray tensor astensor detach item numpy cpu ravel conj "
    "conjugate contiguous noalias eval",
    # And these take the new type or shape after it.
    "recast": "astype reshape squeeze unsqueeze expanddims atleast1d atleast2d",
    "allocate": "emptylike",
    "assign": "assign",
    "concat": "concat concatenate concatbytes cat hstack",
}
_OPERATIONS = {word: operation for operation, words in _SPELLINGS.items() for word in words.split()}

# A C library prefixes these with its own and the type's name, as in `lib_vector_get`.
_PREFIXABLE = frozenset(
    "get set push push:queue push:heap pop pop:queue pop:heap peek rekey length empty contains swap sort "
    "fill random neighbours compare min max abs add - * / %".split()
)
# At the end of a longer name these mean something else: `dbscan_inner`, `retry_count`.
_ONLY_ALONE = frozenset("inner outer times plus minus count".split())
_NAMESPACES = frozenset(
    "math np numpy scipy linalg torch th tf jnp jax xp cupy floats blas blas64 struct std boost heapq "
    "itertools random rand cmp mem bits operator sort slices "
    "int u8 u16 u32 u64 u128 usize i32 i64 f32 f64".split()
)
_FAILURES = frozenset("error errorf die abort fatal fatalf panic fail".split())
_CONSTANTS = {
    spelling: constant
    for constant, spellings in (
        (INFINITY, "inf infinity infty maxvalue maxsize intmax dblmax hugeval maxint maxsafeinteger posinf"),
        (ZERO, "zero"),
        (ONE, "one"),
        (TWO, "two"),
    )
    for spelling in spellings.split()
}
_GREEK = frozenset("alpha beta gamma eta theta lambda mu rho sigma tau omega".split())
_IN_PLACE = re.compile(r"([a-z][a-zA-Z_]*?[a-zA-Z])(?:_|Equals|ToSelf|InPlace|_in_?place|_assign)")
_WIDTH, _ORDER = r"(?:16|24|32|64|128)", r"(?:[bl]e|(?:big|little)endian)"
_BYTE_CONVERSION = re.compile(
    rf"(?P<to_bytes>(?:num|number|int|integer)?to\d*{_ORDER}?bytes{_ORDER}?|i2osp|hton[sl]l?"
    rf"|(?:put|store|write|set)(?:u|uint|int)?{_WIDTH}{_ORDER}|putuint{_WIDTH})"
    rf"|(?P<from_bytes>from{_ORDER}?bytes{_ORDER}?|{_ORDER}?bytesto(?:num|number|int|integer){_ORDER}?"
    rf"|os2ip|ntoh[sl]l?|(?:get|load|read)(?:u|uint|int)?{_WIDTH}{_ORDER})"
)
_EMPTY_CONTAINERS = frozenset("new set list dict deque defaultdict default queue".split())


@lru_cache(maxsize=1 << 16)
def operation_named(name: str) -> str:
    """The operation that a function's name stands for, or an empty string."""
    words = split_name(name)
    if operation := _OPERATIONS.get("".join(words)):
        return operation
    if "_" in name or "-" in name:
        for ending in ("".join(words[-2:]), *words[-1:]):
            if (operation := _OPERATIONS.get(ending, "")) in _PREFIXABLE and ending not in _ONLY_ALONE:
                return operation
    return ""


@lru_cache(maxsize=1 << 16)
def constant_named(name: str) -> Expr | None:
    words = split_name(name)
    constant = _CONSTANTS.get("".join(words))
    if constant is None and words and name.isupper():
        constant = _CONSTANTS.get("".join(words[-2:])) or _CONSTANTS.get(words[-1])
    return constant


@lru_cache(maxsize=1 << 16)
def in_place(name: str) -> str:
    """`mul` for `mul_`, and `times` for `timesEquals`; empty for a name that changes no receiver."""
    found = _IN_PLACE.fullmatch(name)
    return found[1] if found else ""


@lru_cache(maxsize=1 << 16)
def byte_conversion(name: str) -> str:
    """For a function between a number and its bytes, "to_bytes" or "from_bytes"."""
    found = _BYTE_CONVERSION.fullmatch("".join(split_name(name)))
    return found.lastgroup or "" if found else ""


def is_scalar(value: Expr) -> bool:
    """Whether a value is surely a factor, and no position: it is negated, a quotient or a Greek letter."""
    return value.tag in ("neg", "/") or (
        type(value) is Variable and not _GREEK.isdisjoint(split_name(value.name))
    )


def made_by(name: str) -> Expr | None:
    """What a function with no arguments returns, when its name tells."""
    return EMPTY if name.lower() in _EMPTY_CONTAINERS else constant_named(name)


def is_failure(name: str) -> bool:
    """Whether a call to this name, with a message, is how a language without exceptions throws."""
    return not _FAILURES.isdisjoint(split_name(name)[-1:])


def is_namespace(receiver: Expr) -> bool:
    """`Math.abs(x)` is `abs(x)`. Short capitals such as `Q` or `PQ` are variables."""
    match receiver:
        case Variable(name=name):
            return name in _NAMESPACES or (len(name) > 3 and name[0].isupper() and not name.isupper())
        case Index(Variable(inner), Variable(outer), True):  # np.linalg
            return (inner in _NAMESPACES and outer in _NAMESPACES) or inner.endswith("Endian")
    return False


@lru_cache(maxsize=1 << 16)
def accessor(name: str) -> tuple[str, str]:
    """("get", "weight") for `getWeight`, ("set", "left") for `set_left`; otherwise an empty verb."""
    verb, *rest = split_name(name) or ("",)
    if rest and verb in ("get", "is", "set"):
        return "set" if verb == "set" else "get", "_".join(rest)
    return "", name
