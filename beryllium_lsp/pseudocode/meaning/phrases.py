"""Common prose and what it means. The first pattern that fits wins; `patterns` explains the notation.

A row belongs here only if its wording is used across many algorithms. In a template, `words` is the whole
phrase, kept as prose. A template that is needed at two places in the order ends in a blank at the second.
"""

from __future__ import annotations

from beryllium_lsp.pseudocode.meaning.patterns import Phrases

_HAS_BEEN = "has|have <still>? been <still>?"

_POPS = [
    "<take> <the>? top|first|last|front|next|head <item>? from|of|off {S}",
    "<take> a|an|one <item> from|of|off {S}",
    "pop|dequeue|take|extract <the>? <item>? from|off {S}",
    "pop|dequeue {S}",
]
_SUCH = ",? such|with|where|satisfying|:|,|. that?"

# Tried before "and" and "or", since a quantifier reaches to the end of its test.
QUANTIFIERS = Phrases(
    {
        "not over_any(t, x, S)": [
            f"∄ {{x:bound}} in {{S}} {_SUCH} {{t:any}}",
            f"there is|exists|are no ... {{x:letter}} in {{S}} {_SUCH} {{t:any}}",
        ],
        "over_any(t, x, S)": [
            f"∃ {{x:bound}} in {{S}} {_SUCH} {{t:any}}",
            f"there is|exists|exist ... {{x:letter}} in {{S}} {_SUCH} {{t:any}}",
            "{t:test} ,? for some|any {x:bound} in {S}",
        ],
        "over_all(t, x, S)": [
            f"∀ {{x:bound}} in {{S}} {_SUCH} {{t:any}}",
            "{t:test} ,? ∀ {x:bound} in|= {S}",
            "{t:test} ,? for all|every|each {x:bound} in|= {S}",
        ],
        "over_list(f, x, S)": ["{f:maths} ,? ∀ {x:bound} in {S}", "{f:maths} for all|each {x:bound} in {S}"],
        "over_any(t, x)": [
            f"∃ {{x:bound}} {_SUCH} {{t:any}}",
            f"there is|exists ... {{x:letter}} {_SUCH} {{t:test}}",
            "{t:test} ,? for some|any {x:letter}",
        ],
        "over_all(t, x)": [
            f"∀ {{x:bound}} {_SUCH} {{t:any}}",
            "{t:test} ,? ∀ {x:bound}",
            "{t:test} ,? for all {x:letter}",
        ],
    }
)

TESTS = Phrases(
    {
        "random() < p": ["with probability {p}"],
        "not is_empty(S)": [
            "{S} <is> not the|an empty ... <container>",
            "{S} <is> <still>? not <still>? empty",
            "{S} <is>? <still>? nonempty|non-empty",
            "{S} not|isn't empty",
            "{S} has|contains <still>? any|more? <item>",
            "there <is> <still>? any|more? <item> left|remaining? in|on {S}",
        ],
        "is_empty(S)": [
            "{S} <is>|becomes? empty",
            "{S} <is> the|an empty ... <container>",
            "{S} has|contains no more? <item>",
        ],
        "x % 2 == 1": ["{x} <is>? odd", "{x} <is> not even", "{x} <is> an odd <item>"],
        "x % 2 == 0": ["{x} <is>? even", "{x} <is> not odd", "{x} <is> an even <item>"],
        "x % y != 0": [
            "{x} <is> not <the>? divisible|multiple by|of {y}",
            "{y} does not divide {x}",
            "{y} ∤ {x}",
        ],
        "x % y == 0": ["{x} <is> <the>? evenly? divisible|multiple by|of {y}", "{y} evenly? divides {x}"],
        "x % 2 != 0": [
            "the? lowest|last|low|rightmost bit of {x} <is> 1|set|one",
            "the? least significant bit of {x} <is> 1|set|one",
        ],
        "x * y > 0": ["{x} and {y} have the same sign"],
        "x * y < 0": ["{x} and {y} have opposite|different signs"],
        "x.w == nil": ["{x} has no {w:side} child|subtree"],
        "x.w != nil": ["{x} has a {w:side} child|subtree"],
        "not x": ["{x:flag} <is> not set", "{x:flag} <is> unset"],
        "x": ["{x:flag} <is> set"],
        "x == nil": [
            "{x} <is> not <still>? defined|set|assigned|given|present|provided|specified",
            "{x} does not exist",
            "{x} doesn't exist",
            "{x} <is> unset|absent|missing|omitted",
        ],
        "x != nil": [
            "{x} <is> <still>? defined|set|assigned|given|present|provided|specified|non-null",
            "{x:maths} exists",
        ],
        "not x.w(y)": ["{x} does not {w:edge} with {y}"],
        "x.w(y)": ["{x} {w:edge} with {y}"],
        "v < x or v > y": [
            "{v} <is> not in the inclusive? range|interval from? {x} to {y} ,? inclusive?",
            "{v} <is> not between {x} and {y} ,? inclusive?",
        ],
        "x <= v and v <= y": [
            "{v} <is> in the inclusive? range|interval from? {x} to {y} ,? inclusive?",
            "{v} <is> between {x} and {y} ,? inclusive?",
        ],
        "x > 0": ["{x} <is> positive"],
        "x < 0": ["{x} <is> negative"],
        "x >= 0": ["{x} <is> nonnegative|non-negative"],
        "x != 0": ["{x} <is> nonzero|non-zero"],
        "x <= y": [
            "{x} <is>? less|smaller|lower than or equal to {y}",
            "{x} <is> at most {y}",
            "{x} <is> no|not greater|larger|more than {y}",
            "{x} does not exceed {y}",
        ],
        "x >= y": [
            "{x} <is>? greater|larger|bigger|more than or equal to {y}",
            "{x} <is> at least {y}",
            "{x} <is> no|not less|smaller than {y}",
        ],
        "x < y": [
            "{x} <is>? strictly? less|smaller|lower|shorter|fewer|cheaper than {y}",
            "{x} <is> below {y}",
        ],
        "x > y": ["{x} <is>? strictly? greater|larger|bigger|higher|longer|more than {y}", "{x} exceeds {y}"],
        "not (x in S)": [
            "{x} <is> <still>? not <still>? contained|present? in|on {S}",
            "{x} not <still>? in|on {S}",
            "{x} <is> not <the> member|element|key of|in {S}",
            "{S} does not contain|include {x}",
            "{x} does not exist|occur|appear|belong in|to {S}",
            "{S} doesn't contain|include {x}",
        ],
        "x in S": [
            "{x} <is> <still>? contained|present? in|on {S}",
            "{x} <still> in|on {S}",
            "{x} <is> <the> member|element|key of|in {S}",
            "{x} belongs|exists|occurs|appears in|to {S}",
            "{S} <still>? contains|includes {x}",
        ],
        "x != w": ["{x:status} is not {w:state}"],
        "x == w": ["{x:status} is {w:state}"],
        "not w[x]": [
            "{x} <is>? <still>? not <still>? marked|labeled|labelled? as? {w:state} yet|before?",
            "{x} has|have not <still>? been <still>? {w:state} yet|before?",
            "{x} <is> <still>? marked|labeled|labelled? as? {w:unstate}",
        ],
        "w[x]": [
            "{x} <is> <still>? marked|labeled|labelled? as? {w:state}",
            f"{{x}} {_HAS_BEEN} {{w:state}} before?",
        ],
        "x != y": [
            "{x} <is>? not equal|equals to? {y}",
            "{x} does not equal|match {y}",
            "{x} <is>? differs|different from {y}",
            "{x} and {y} <is> different|distinct",
            "{x} is|are not {y:symbol}",
            "{x} <is> not the same as {y}",
        ],
        "x == y": [
            "{x} <is>? equal|equals|matches to? {y}",
            "{x} <is> the same as {y}",
            "{x} and {y} <is> the? equal|same|identical",
            "{x} is|are {y:symbol}",
            "{x} is a|an {y:literal} <item>",
        ],
        "x == z and y == z": ["{x} and {y} are both {z:symbol}", "both {x} and {y} are {z:symbol}"],
        "x != y ": ["{x} is not the {y:phrase}", "{x:words} is not {y:literal}"],
        "x == y ": ["{x} is the {y:phrase}", "{x:words} is|equals {y:literal}"],
        "length(S) > n": ["{S} has|contains more than {n} <item>"],
        "length(S) >= n": ["{S} has|contains at least {n} <item>"],
    },
    kind="noun",
)

VALUES = Phrases(
    {
        "this": ["the? this value|object"],
        "-∞": ["minus|negative infinity"],
        "∞": ["plus|positive infinity"],
        "∅": [
            "<the>? new? empty ...",
            "a|an new? priority|fifo|lifo? queue|stack|set|list|heap|dictionary|min-heap",
            "<the>? ... <container> ,? initially empty",
            "a|an new? priority|min-priority queue ordered|keyed by|on {w:word}",
        ],
        "[0] * unnamed": [
            "<the>? zero|null vector|matrix ...",
            "<the>? vector|matrix|array of all? zeros|zeroes",
        ],
        "pop_min(Q)": [
            "<take> ... <least> ... from|of|in {Q}",
            "<take> from {Q} ... <least> ...",
        ],
        "pop_max(Q)": ["<take> ... <most> ... from|of|in {Q}"],
        "pop(S)": _POPS,
        "peek(S)": [
            "<the>? top|front|head <item>? of|on|in {S}",
            "<the>? <item> at|on the? top|front of {S}",
        ],
        "S[length(S) - 1]": ["<the>? last <item> of|in {S}"],
        "S[0 .. n - 1]": ["<the>? first|leftmost|leading {n:maths} <unit> of|in {S}"],
        "S[length(S) - n .. length(S) - 1]": ["<the>? last|rightmost|trailing {n:maths} <unit> of|in {S}"],
        "S[0]": ["<the>? first <item> of|in {S}"],
        "length(S[0])": ["<the>? number of columns of|in {S}"],
        "length(S)": [
            "<the>? length|size|cardinality of {S}",
            "<the>? number|count of {w:word} of|in {S}",
            "<the>? length|size in <unit> of {S}",
            "<the>? length|size of {S} in <unit>",
        ],
        "copy(S)": ["<the>? copy|clone of {S:any}"],
        "reverse(S)": ["<the>? reverse|reversal of {S}", "{S} reversed", "{S} in reverse order?"],
        "random(x, y)": [
            "<the>? uniformly? <random> ... between|from {x} and|to {y} ,? inclusive?",
            "<the>? uniformly? <random> ... such that {x} <= ... <=|< {y}",
        ],
        "random(S)": ["<the>? uniformly? <random> .. of|in|from {S}"],
        "random(words)": ["<the>? uniformly? <random> <item> ..."],
        "neighbours(x)": [
            "all? <the>? <neighbours> <item>? of|to {x}",
            "all? <the>? <item> adjacent to {x}",
        ],
        "(x + y) / 2": ["<the>? midpoint|middle|mean|average of|between {x} and {y}"],
        "x % 2 ** n": [
            "the? {n:maths} least|low significant? bits of {x}",
            "the? least|low|lowest|low_order significant? {n:maths} bits of {x}",
        ],
        "x >> y": ["{x} shifted right by? {y} bit|bits?"],
        "x << y": ["{x} shifted left by? {y} bit|bits?"],
        "min(x, y)": ["<the>? <least>|smaller|lesser of {x} and|, {y}"],
        "max(x, y)": ["<the>? <most>|larger|greater of {x} and|, {y}"],
        "over_min(f, x, S)": ["<the>? <least> value? of? {f:maths} over|for|among all? {x} in {S}"],
        "over_max(f, x, S)": ["<the>? <most> value? of? {f:maths} over|for|among all? {x} in {S}"],
        "over_sum(f, x, S)": ["<the>? sum|total of? {f:maths} over|for all|each? {x} in {S}"],
        "over_argmin(f, x, S)": [
            "<the>? {x} in {S} that|which? minimises|minimizes|minimising|minimizing {f}"
        ],
        "over_argmax(f, x, S)": [
            "<the>? {x} in {S} that|which? maximises|maximizes|maximising|maximizing {f}"
        ],
        "over_argmin(f, x)": ["<the>? {x} that|which? minimises|minimizes|minimising|minimizing {f}"],
        "over_argmax(f, x)": ["<the>? {x} that|which? maximises|maximizes|maximising|maximizing {f}"],
        "over_argmin(f, item, S)": ["<the>? ... in|of|from {S} with|having the? <least> {f:any}"],
        "over_argmax(f, item, S)": ["<the>? ... in|of|from {S} with|having the? <most> {f:any}"],
        "over_argmin(f, item)": ["<the>? ... <item> with|having|of the? <least> {f:any}"],
        "G.E": ["all? the? edges of|in {G}"],
        "G.V": ["all? the? vertices|nodes of|in {G}"],
        "min(S)": ["<the>? <least> <item>? of|in|among {S}"],
        "max(S)": ["<the>? <most> <item>? of|in|among {S}"],
        "concat(x, y, z)": ["<the>? concatenation of {x} , {y} ,? and {z}"],
        "concat(x, y)": ["<the>? concatenation of {x} and|with {y}", "{x} concatenated with {y}"],
        "x ** y": ["{x} raised? to the? power of? {y}"],
        "x + y": ["<the>? sum of {x} and {y}", "{x} plus {y}"],
        "x xor y": ["<the>? .. xor|exclusive-or of {x} and {y}", "<the>? .. - wise xor of {x} and {y}"],
        "x - y": ["<the>? difference of|between {x} and {y}", "{x} minus {y}"],
        "x * y": ["<the>? product of {x} and {y}", "{x} times {y}", "{x} multiplied by {y}"],
        "x % y": ["<the>? remainder of|when {x} is? divided by {y}"],
        "x / y": ["{x} divided by {y}"],
        "x / 2": ["half of? {x}"],
        "x * x": ["{x} squared", "<the>? square of {x}"],
        "sum(S)": ["<the>? sum of all? the? <item> of|in {S}", "<the>? sum of {S}"],
        "mean(S)": [
            "<the>? mean|average|centroid of all? the? <item> of|in {S}",
            "<the>? mean|average of {S}",
        ],
        "sqrt(x)": ["<the>? square root of {x}"],
        "abs(x)": ["<the>? absolute value of {x}"],
        "floor(x)": [
            "<the>? floor of {x}",
            "<the>? integer part of {x}",
            "the <most> integer no|not greater than {x}",
        ],
        "ceil(x)": ["<the>? ceiling of {x}"],
        "x.w": ["<the>? {w:side} child|subtree of {x}"],
        "x": [
            "<the>? current? value|result of {x:maths}",
            "call|initially {x:maths}",
            "{x:maths} as the result|answer|output",
        ],
        "[x]": ["<the>? new? ... <container> holding|containing only|just? {x:maths} ..."],
        "[0] * n": ["<the>? new? <container> of {n} zeros|zeroes"],
        "[x] * n": [
            "<the>? new? <container> of size|length {n} ,? filled|initialized|initialised with|to {x}"
        ],
        "new(w)": [
            "<the>? new {w:type} object|instance?",
            "a new {w:word} object|instance?",
            "a|an instance of {w:word}",
            "a newly created {w:type} object?",
        ],
        "new(w, words)": [
            "<the>? new ... {w:kind}",
            "<the>? new ... {w:kind} of|with|for|indexed ...",
            "<the>? {w:kind} of size|length|dimensions ...",
            "a new {w:phrase} with|whose|for|in|of|that ...",
        ],
        "new(w) ": ["a new {w:phrase}"],
        "x ": ["the list|stack|queue|set of {x:plural}"],
    }
)

# Tried after the others, since "the sum of x" has this form too.
ATTRIBUTES = Phrases(
    {
        "x.w": [
            "{w:attribute} of {x:symbol}",
            "the {w:attribute} of {x}",
            "the? {w:phrase} <role> of|on {x}",
        ]
    }
)

# `loop` has the variable, the items and any test. A `target` is the variable among a few nouns, and
# `leading` is what the first words name.
LOOPS = Phrases(
    {
        "loop(unnamed, 1 .. n)": ["{n:maths} times|iterations|rounds|steps|epochs", "{n:any} times"],
        "loop(x, edges)": ["<edge> {x:target}"],
        "loop(y, neighbours(x))": [
            "... <edge> ... from {x:leading} to {y:leading}",
            "<edge> {y:target} from {x:leading}",
            "{y:target} adjacent|leaving|incident|out to|of|on|from? {x:leading}",
        ],
        "loop(y, neighbours(x), not w[y])": ["{w:unstate} <neighbours> {y:target} of|to {x:leading}"],
        "loop(y, neighbours(x)) ": ["{y:neighbour} of|to {x:leading}"],
        "loop(x, reversed(S))": ["{x:target} in|of {S:leading} ,? in reverse|reversed order?"],
        "loop(x, S)": ["{x:target} in|of|from|on|to|=|← {S:leading}"],
    }
)
# Headers in which "with" starts no condition.
FILTERED_LOOPS = Phrases(
    {
        "loop(y, neighbours(x))": ["{y:target} with ... <edge> from {x:leading}"],
        "loop(x, S)": ["{x:target} with {w:word} {y:word} in|of {S:leading}"],
    }
)

_ANY_PLACE = "the? end|back|front|top|tail|rear|head|beginning of"

ACTIONS = Phrases(
    {
        "swap(A[x], A[y])": ["swap|exchange|interchange <item>|rows {x} with|and <item>? {y} of|in {A}"],
        "fill(S, x)": ["<set> each|every|all <item> of|in {S} to {x}", "fill {S} with {x}"],
        "x ← random(D)": [
            "<choose>? {x:maths} ~ {D:any}",
            "<choose> ... {x:symbol} ~ {D:any}",
            "<choose>? {x:any} ~ {D:maths}",
            "<random>? sample|draw {x:symbol} <random>? from {D:any}",
            "<random>? sample|draw .. {x:letter} <random>? from {D}",
        ],
        "swap(x, y)": [
            "swap|exchange|interchange the? values|contents? of? {x} with|and|,|↔ {y:any}",
            "{x} ↔ {y}",
        ],
        "x ← pop_min(Q)": [
            "<take> ... <item> {x:symbol} ... <least> ... from|of|in {Q}",
            "<take> ... <least> ... <item> {x:symbol} from|of|in {Q}",
            "<take>|<choose> ... <item> {x:symbol} from|of|in {Q} with|having|whose ... <least> ...",
            "<take> from {Q} ... <item> {x:symbol} ... <least> ...",
        ],
        "pop_min(Q)": ["<take> ... <least> ... from|of|in {Q}"],
        "pop_max(Q)": ["<take> ... <most> ... from|of|in {Q}"],
        "x ← pop(S)": [
            "pop|dequeue|take {x:symbol} from|off|out of? {S}",
            "<take> <the> top|first|last|front|next? <item> {x:symbol} from|off|of {S}",
            "pop|dequeue {S} into|to {x}",
            "pop|dequeue {x:symbol} ← {S}",
        ],
        "pop(S)": _POPS,
        "x ← x + y": ["increase|increment|advance|raise {x:noun} by {y:any}", "add {y:number} to {x}"],
        "x ← x ** y": ["raise {x} to the? power of? {y}", "raise {x} to the {y} th? power"],
        "x ← -x": ["negate {x}"],
        "x ← x - y": ["decrease|decrement|reduce|lower {x} by {y:any}", "subtract {y:any} from {x}"],
        "decrease_key(Q, x, k)": [
            "decrease|lower|reduce|update|change the? key|priority of {x} in {Q} to {k:any}",
            "decrease|lower|reduce|update|change {x} key|priority in {Q} to {k:any}",
        ],
        "decrease_key(Q, x)": ["decrease|lower|reduce|update|change the? key|priority of {x} in {Q} ..."],
        "x ← x + 1": ["increment|increase|advance {x}"],
        "x ← x - 1": ["decrement|decrease {x}"],
        "x ← x * y": ["multiply|scale {x} by {y}"],
        "r ← x % y": ["divide {x} by {y} ,? and let|set|call {r} be|to the remainder"],
        "x ← x / y": ["divide {x} by {y}"],
        "x ← x * 2": ["double {x}"],
        "x ← x / 2": ["halve {x}"],
        "x ← x * x": ["square {x}"],
        "x ← x >> y": ["shift {x} to? the? right by {y} bit|bits?"],
        "x ← x << y": ["shift {x} to? the? left by {y} bit|bits?"],
        "push(S, x, k)": ["<put> {x} <into> {S} with key|priority {k:any}"],
        "push(S, x)": [
            "insert {x:any} in|into {S} at|before|after ...",
            f"<put> {{x:any}} <into> {_ANY_PLACE} {{S}}",
            "<put> {x:any} <into> {S} keyed|named|ordered|with ...",
            "<put> {x:any} <into> {S}",
            "store|save|record {x} in|into {S:store}",
            "push|add|append|enqueue {x} to|into|onto|→ {S:any}",
        ],
        "push(queue, x)": ["enqueue {x}"],
        "push(stack, x)": ["push {x}"],
        "remove(S, x)": ["remove|delete|erase|discard|drop {x:any} from {S}"],
        "x ← true": ["set {x:flag}"],
        "x ← false": ["unset {x}", "clear {x:flag}"],
        "w[x] ← false": [
            "mark|label|flag|set {x} as? not {w:state}",
            "mark|label|flag|set {x} as? {w:unstate}",
        ],
        "w[x] ← true": ["mark|label|flag {x} as? {w:state}", "mark|label|flag|set {x} as {w:word}"],
        "marked[x] ← true": ["mark {x}"],
        "marked[x] ← false": ["unmark {x}"],
        "x.color ← w": ["color|colour|paint {x} {w:word}"],
        "sort(S)": ["sort {S}"],
        "sort(S, words)": ["sort {S} by|in|into|according|on|so|using|with|, ..."],
        "sort(words)": ["sort {S:any}"],
        "reverse(S)": ["reverse {S}"],
        "shuffle(S)": ["randomly? shuffle|permute {S} randomly?"],
        "y ← copy(x)": ["copy {x} back? to|into {y}"],
        "S ← ∅": [
            "clear|empty {S:noun}",
            "<create> <the>? new? empty ... <container> called|named? {S:maths}",
        ],
        "x ← ∅": [
            "<create> <the>? new? empty .. {x:letter} of|for|to ...",
            "<create> <the>? new? empty .. {x:symbol}",
        ],
        "w ← ∅": ["<create> <the>? new? empty ... {w:kind}"],
        "x ← random(words)": [
            "initialize|initialise {x:noun} at? <random>|arbitrarily",
            "randomly initialize|initialise {x:noun}",
        ],
        "x ← new(w)": ["<create> <the>? new? {w:word} called|named? {x:symbol}"],
        "x ← random(S)": [
            "<choose> {x} in|from {S} uniformly? at? <random>",
            "<choose> {x} uniformly? at? <random> in|from {S}",
            "<random> <choose> {x} in|from {S}",
            "<choose> <the>? <random> {x} in|from {S}",
        ],
        "x ← random(y, z)": ["<choose> <the>? <random>? {x} <random>? between {y} and {z} ..."],
        "x ← peek(S)": [
            "choose|pick|select|take any|an|some arbitrary? {x:symbol} from|in|of {S}",
            "choose|pick|select|take {x:symbol} from|in {S} arbitrarily",
            "choose|pick|select {x:letter} in {S:maths}",
        ],
        "x ← y": [
            "<set> {x} now? to|be|equal be|equal? to? {y:any}",
            "set|let|initialize|initialise|define|assign {x} as {y:any}",
            "<set> {x} as {y}",
            "set|let|update|switch {x:noun} now? to|be|equal|denote be|equal? to? {y:any}",
            "{x} is set|initialized|initialised to|with|as be? {y:any}",
            "assign {y} to {x:maths}",
            "store|save {y:any} in|into|as {x:maths}",
            "replace {x:maths} with|by {y}",
            "{x} becomes|gets {y:any}",
        ],
        "x ← y ": ["set|let {x:words} to|be {y:any}", "let {x:letter} in {S:maths} be|denote {y:any}"],
        "x ← words": [
            "choose|pick|select|find|compute <the>? {x:letter} in|such|with|that|so ...",
            "choose|pick|select|find <the>? {w:word} {x:letter} in|such|with|that|so ...",
        ],
        "returned(x)": ["{x} is returned ..."],
        "output(x)": ["output|print|report|emit|yield|display {x:any}", "write {x:maths}"],
    }
)
