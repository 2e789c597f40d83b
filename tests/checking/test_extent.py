"""In a long function, a checked match's range holds the algorithm with its own set-up and finish."""

from tests.checking.comparing import compare
from tests.search.code import INSERTION_SORT, SHIFTING, line_of


def chores(name):
    return "".join(
        f"    {name} = {name} * {n} + read(f, {n});\n    if ({name}) note({n});\n" for n in range(20)
    )


def test_the_range_holds_what_sets_the_steps_up_but_not_what_makes_their_input():
    counting = SHIFTING.replace("q--;", "q--; moves += cost;")
    set_up = "    v = load(f);\n    int cost = price(f);\n    int moves = 0;\n"
    code = f"void run(File f, int n) {{\n{chores('a')}{set_up}{counting}    bill(moves);\n{chores('b')}}}\n"
    match = compare(INSERTION_SORT, code, "a.c")
    assert (match.start_line, match.end_line) == (line_of(code, "int cost"), line_of(code, "bill("))
