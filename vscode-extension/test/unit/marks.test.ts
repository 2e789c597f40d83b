import assert from "node:assert/strict";
import { test } from "node:test";
import { codeMarks, columnOf, listingMarks } from "../../src/results/marks";
import { match, step } from "./matches";

test("a line is ticked only when every step on it is the same", () => {
  const difference = { message: "the code subtracts", expected: "+", found: "-" };
  const step_map = [
    step(1, "same", 4),
    step(2, "same", 5),
    step(3, "corresponds", 5),
    step(4, "differs", 6, difference),
    step(5, "missing"),
  ];
  const compared = match("sort", { step_map });
  assert.deepEqual(
    codeMarks(compared, () => true).map(({ line, note, tokens }) => [line, note, ...tokens]),
    [
      [3, "✓ step 1"],
      [4, "↔ step 2; step 3"],
      [5, "≠ step 4", "-"],
    ],
  );
  assert.deepEqual(
    listingMarks(compared)
      .slice(3)
      .map(({ note, tokens }) => [note, ...tokens]),
    [["≠ line 6: the code subtracts", "+"], ["! missing"]],
  );
});

test("a token is boxed only where that is unambiguous", () => {
  assert.equal(columnOf("+", "i++ < a + b"), 8);
  assert.equal(columnOf("<", "a <= b < c"), 7);
  assert.equal(columnOf("i", "if (i > min)"), 4);
  assert.equal(columnOf("a[i]", "x = a[i];"), 4);
  assert.equal(columnOf("1", "a[1] = 1"), undefined);
});
