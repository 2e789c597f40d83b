import assert from "node:assert/strict";
import { test } from "node:test";
import { scanNodes, searchNodes, type TreeNode } from "../../src/results/nodes";
import { at, fragment, match, step } from "./matches";

function outline(nodes: TreeNode[] = []): string[] {
  return nodes.flatMap(({ label, description, children }) => [
    description ? `${label} | ${description}` : label,
    ...outline(children).map((line) => `  ${line}`),
  ]);
}

test("a match unfolds into its reason, variables, steps and parts, with a tick only for the same", () => {
  const split = match("sort", {
    reason: "its name",
    variables: { d: "dist", i: "i" },
    fragments: [fragment("src/a.c"), fragment("lib/b.c")],
    step_map: [
      step(2, "same", 4),
      step(3, "missing"),
      step(4, "corresponds", 5, { path: "lib/b.c" }),
      step(5, "differs", 6, { message: "the code subtracts" }),
      step(6, "accepted", 7),
      step(7, "unlocated"),
    ],
  });
  const nodes = searchNodes("query", { matches: [split], shown: 1 });
  assert.deepEqual(outline(nodes), [
    "sort | src/a.c:3–9",
    "   | its name",
    "   | d is dist",
    "  step 2 | line 4",
    "  step 3 | missing",
    "  step 4 | b.c:5",
    "  step 5 | line 6: the code subtracts",
    "  step 6 | line 7 (accepted)",
    "  step 7 | not located",
    "  Part in b.c | lib/b.c:3–9",
  ]);
  const ticked = nodes[0]?.children?.filter(({ icon }) => icon === "check");
  assert.deepEqual(
    ticked?.map(({ label }) => label),
    ["step 2"],
  );
  assert.deepEqual(nodes[0]?.target?.location.range, at(6));
});

test("matches past those worth opening are nearest code, unfolded only when there is nothing better", () => {
  const folding = (shown: number) =>
    searchNodes("query", { matches: [match("sort"), match("shuffle")], shown }).map(({ label, expanded }) => [
      label,
      expanded,
    ]);
  assert.deepEqual(folding(1), [
    ["sort", true],
    ["Nearest code", false],
  ]);
  assert.deepEqual(folding(0), [["Nearest code", true]]);
  assert.deepEqual(searchNodes("query", { matches: [], shown: 0 }), []);
});

test("a scan groups by category and points out repeats", () => {
  const finding = (category: string, name: string, symbols: string[]) => ({
    algorithm: name,
    name,
    category,
    uri: "",
    matches: symbols.map((symbol) => match(symbol)),
  });
  const nodes = scanNodes([finding("sorting", "Quicksort", ["a", "b"]), finding("graphs", "Prim", ["c"])]);
  assert.deepEqual(
    outline(nodes).filter((line) => !line.startsWith("    ")),
    ["graphs", "  Prim | a.c", "sorting", "  Quicksort | implemented 2 times"],
  );
});
