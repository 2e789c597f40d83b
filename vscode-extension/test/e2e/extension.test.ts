/** The packaged extension in real VS Code, against the `beryllium-lsp` on PATH. */

import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import * as path from "node:path";
import { scenario, trust } from "./scenario";
import { which } from "./workbench";

const GCD =
  "int reduce(int x, int y) {\n while (y != 0) {\n  int t = x % y;\n  x = y;\n  y = t;\n }\n return x;\n}\n";
const FOUND = /(Implemented|Probably) here/;

// This one needs the window as it starts, so it stays first.
scenario(
  "nothing runs until Beryllium is used, nor a workspace's own server until it is trusted",
  async (user, project) => {
    const ran = project.at("ran");
    project.add(".venv/bin/beryllium-lsp", `#!/bin/sh\ntouch '${ran}'\nexec beryllium-lsp "$@"\n`, 0o755);
    project.add("README.md", "# Trains\n");
    await user.open("README.md");
    await user.open("scores.c");
    await user.page.locator('.activitybar [aria-label="Beryllium"]').first().click();
    await user.page.getByText("Pick from the Catalog").waitFor();
    await user.run("Beryllium: Show Log");
    await user.page.locator(".output-view").waitFor();
    await user.run("View: Toggle Panel Visibility");
    await user.photograph("welcome");
    assert.equal(await user.status("Beryllium").count(), 0);
    assert.ok(!existsSync(project.workbench.cache));

    await user.open("sort.pcode");
    await user.status("Beryllium: 4 files").waitFor();
    assert.ok(!existsSync(ran));
    await trust(user);
    await user.run("Beryllium: Show Log");
    await user.page.locator(".output-view .view-line", { hasText: "environment." }).first().waitFor();
    await user.status("Beryllium: 4 files").waitFor();
    assert.ok(existsSync(ran));
    await user.run("View: Toggle Panel Visibility");
  },
);

scenario("a selection in Markdown lands on the first matched step", async (user) => {
  await user.open("notes.md");
  await user.lens(FOUND).waitFor();
  // Only the fence's grammar makes the keyword a token of its own.
  await user.line("notes.md", "while low").getByText("while", { exact: true }).waitFor();
  await user.clickLine("notes.md", "BINARY-SEARCH");
  await user.press(...Array<string>(12).fill("Shift+ArrowDown"));
  await user.line("notes.md", "while low").click({ button: "right", position: { x: 60, y: 8 } });
  await user.page.getByRole("menuitem", { name: "Find Implementations of This Algorithm" }).hover();
  await user.press("Enter");
  await user.pickerTitle(FOUND).waitFor();
  await user
    .choices()
    .first()
    .filter({ hasText: /Timetable.departure[^]*Timetable.java:2–16[^]*steps/ })
    .waitFor();
  await user.line("Timetable.java", "int departure").waitFor();
  await user.photograph("picker");
  await user.accept("Timetable.java");
  await user.status(/Ln 3, Col 9\s*$/).waitFor();
});

scenario("p-code has a lens, hovers, jumps, indentation, snippets and comments", async (user) => {
  await user.open("sort.pcode");
  await user.lens("tidy").waitFor();
  await user.run("Show or Focus Hover");
  await user.page.locator(".monaco-hover:visible", { hasText: "tidy" }).waitFor();
  await user.photograph("hover");
  await user.press("Escape");
  await user.clickLine("sort.pcode", "key = A[j]");
  await user.press("Home", "Control+F12");
  await user.activeTab("scores.c").waitFor();
  await user.status("Ln 11, Col 9").waitFor();

  await user.open("gcd.pcode");
  await user.press("Control+End");
  await user.page.keyboard.insertText("LCM(a, b)");
  await user.press("Enter");
  await user.status("Ln 8, Col 5").waitFor();
  await user.run("Snippets: Insert Snippet");
  await user.page.getByPlaceholder("Select a snippet").waitFor();
  await user.choose("downto", "downto");
  await user.line("gcd.pcode", "for i = n downto 1").waitFor();
  await user.press("Control+/");
  await user.line("gcd.pcode", "// for i = n downto 1").waitFor();
  await user.run("File: Revert File");
  await user.line("gcd.pcode", "LCM").waitFor({ state: "detached" });
});

scenario("steps are marked on both sides, and an unsaved bug loses its tick", async (user) => {
  await user.open("sort.pcode");
  await user.lens("tidy").click();
  await user.line("scores.c", "void tidy").waitFor();
  await user.accept("scores.c");
  await user.seeNote("sort.pcode", "key = A[j]", "✓ line 11");
  await user.seeNote("scores.c", "int held", "✓ key");
  await user.seeNote("scores.c", "void tidy", "key is held");
  await user.row(/checksum.*missing/).waitFor();
  await user.row("line 14").click();
  await user.status("Ln 14, Col 13").waitFor();

  await user.clickLine("scores.c", "int slot");
  await user.press("End", "ArrowLeft", "ArrowLeft", "ArrowLeft", "Backspace", "+");
  await user.seeNote("sort.pcode", "i = j - 1", "≠ line 12: ");
  await user.seeNote("scores.c", "int slot", "≠ i");
  assert.equal(await user.row("line 12: ").locator(".codicon-check").count(), 0);
  assert.equal(await user.row("line 11").locator(".codicon-check").count(), 1);
  await user.photograph("steps");
  await user.run("File: Revert File");
  await user.seeNote("sort.pcode", "i = j - 1", "✓ line 12");
});

scenario("a match unfolds into its parts, and dismissing the picker closes its preview", async (user) => {
  await user.open("quicksort.pcode");
  await user.press("Control+K", "Control+A");
  await user.line("shelf.go", "func arrange").waitFor();
  await user.press("Escape");
  await user.editor("shelf.go").waitFor({ state: "detached" });
  await user.row("Part in divide.go").click();
  await user.seeNote("divide.go", "marker := books[high]", "x = A[r]");
  await user.photograph("parts");
});

scenario(
  "an answer says what was not searched, and changes when a file brings a match",
  async (user, project) => {
    project.add("src/App.swift", "let answer = 42\n");
    await user.open("gcd.pcode");
    await user.run("Beryllium: Find Implementations of This Algorithm");
    const message = user.page.locator(".sidebar .message").first();
    await message.filter({ hasText: /(Nothing close|Unsure)[^]*1 Swift file/ }).waitFor();
    await user
      .pickerTitle(/Nothing close|Unsure/)
      .or(user.notification("Nothing close"))
      .waitFor();
    await user.photograph("not-found");
    await user.press("Escape");
    project.add("src/ratio.c", GCD);
    await user.row(/reduce.*ratio.c:1/).waitFor();
    await message.filter({ hasText: FOUND }).waitFor();
  },
);

scenario("the clipboard is searched, and its text stays text", async (user, project) => {
  project.add("src/ratio.c", GCD);
  await user.run("Beryllium: Rebuild Index");
  await user.status("Beryllium: 5 files").waitFor();
  const text =
    'REDUCE(a, b)\n  while b != 0\n    r = a mod b\n    a = b\n    b = r\n  print "$(bug)"\n  return a\n';
  await user.page.evaluate((copied) => navigator.clipboard.writeText(copied), text);
  await user.run("Beryllium: Find Implementations of the Algorithm on the Clipboard");
  await user.seeNote("Clipboard.pcode", "a = b", "line 4");
  await user.accept("ratio.c");
  await user.row("(bug)").waitFor();
  assert.equal(await user.page.locator(".sidebar .codicon-bug").count(), 0);

  // A file that was opened from a match leaves the index when it is deleted.
  await user.closeEditors();
  project.restore();
  await user.status("Beryllium: 4 files").waitFor();
});

scenario(
  "in LaTeX, Ctrl+. and Enter searches, notes read as maths, and conversion opens beside",
  async (user) => {
    await user.open("paper.tex");
    await user.lens("tidy").waitFor();
    await user.clickLine("paper.tex", "\\While");
    await user.askForActions();
    await user.photograph("actions");
    await user.press("Enter");
    await user.pickerTitle(/here: tidy/).waitFor();
    await user.seeNote("scores.c", "int held", "key ← A[j]");
    await user.press("Escape");
    await user.editor("scores.c").waitFor({ state: "detached" });

    await user.clickLine("paper.tex", "\\While");
    await user.takeAction("Convert to p-code");
    await user.line("Untitled", "while").waitFor();
    await user.photograph("convert");
    await user.run("View: Revert and Close Editor");
    await user.editor("Untitled").waitFor({ state: "detached" });
    assert.equal(await user.page.locator(".tab.dirty").count(), 0);
  },
);

scenario("a PDF offers its listings, and its text stands beside the match", async (user, project) => {
  // Made from docs/paper.tex by pdflatex.
  const paper = project.add("docs/printed.pdf", readFileSync("test/e2e/printed.pdf"));
  await user.run("Beryllium: Find Implementations from a Document");
  await user.pickFile("Choose a paper", paper);
  await user.pickerTitle("2 listings in printed.pdf").waitFor();
  await user.photograph("listings");
  await user.choose("insertion", /insertion/i);
  await user.seeNote("printed.pdf", "A[j]", "line 11");
  await user.accept("scores.c");
  await user.photograph("pdf");
});

scenario("a match in a notebook opens at its cell", async (user, project) => {
  const cell = (cell_type: string, source: string) => ({ cell_type, source, metadata: {}, outputs: [] });
  const cells = [
    cell("markdown", "# Ratios"),
    cell("code", "import math"),
    cell(
      "code",
      "def gcd(x, y):\n    while y != 0:\n        t = x % y\n        x = y\n        y = t\n    return x",
    ),
  ];
  const metadata = { language_info: { name: "python" } };
  project.add("ratios.ipynb", JSON.stringify({ cells, metadata, nbformat: 4, nbformat_minor: 4 }));
  await user.open("gcd.pcode");
  await user.lens("ratios.ipynb").click();
  await user.choices().first().filter({ hasText: "ratios.ipynb, cell 3" }).waitFor();
  await user.accept("ratios.ipynb");
  await user.status("Cell 3 of 3").waitFor();
  await user.seeNote("ratios.ipynb", "t = x % y", "r ");
  await user.photograph("notebook");
});

scenario("the catalog has a picker, and its entries are read-only", async (user) => {
  await user.run("Beryllium: Find Implementations of a Catalog Algorithm");
  await user.page.getByPlaceholder("Which algorithm do you want to find?").waitFor();
  await user.photograph("catalog");
  await user.choose("insertion sort", /^insertion sort/i);
  await user.line("scores.c", "void tidy").waitFor();
  await user.accept("scores.c");
  await user.clickLine("insertion-sort.pcode", "while");
  await user.press("x");
  await user.page.locator(".monaco-editor-overlaymessage", { hasText: "read-only" }).waitFor();
});

scenario("a scan fills its tree", async (user) => {
  await user.run("Beryllium: Scan Workspace for Known Algorithms");
  await user.row(/^binary search/i).click();
  await user.line("Timetable.java", "int departure").waitFor();
  await user.editor("binary-search.pcode").waitFor();
  await user.photograph("scan");
});

scenario("a code action names a function's algorithm and opens it alongside", async (user) => {
  await user.open("scores.c");
  await user.clickLine("scores.c", "int held");
  await user.takeAction("Which algorithm is this?");
  await user.pickerTitle("Which algorithm is this?").waitFor();
  await user
    .choices()
    .first()
    .filter({ hasText: /insertion sort[^]*(strong|likely)/i })
    .waitFor();
  await user.editor("insertion-sort.pcode").waitFor();
  await user.photograph("identify");
  await user.accept("insertion-sort.pcode");
  assert.ok(await user.editor("scores.c").isVisible());
});

scenario(
  "settings reach the server, and a wrong program is named and can be replaced",
  async (user, project) => {
    await trust(user);
    await user.open("notes.md");
    await user.lens(FOUND).waitFor();
    project.configure({ "beryllium.exclude": ["*.go"], "beryllium.documentLenses": false });
    await user.lens(FOUND).waitFor({ state: "detached" });
    await user.status("Beryllium: 2 files").click();
    await user.pickerTitle("indexed in 2 files").waitFor();
    await user.photograph("status");
    await user.press("Escape");

    project.configure({ "beryllium.serverPath": "/no/[link](command:x)" });
    await user.notification(/\[link\].?\(command:x\).*not a program/).waitFor();
    await user.answer("Clear Setting");
    await user.status("Beryllium: 4 files").waitFor();

    project.configure({ "beryllium.serverPath": which("beryllium") });
    await user.notification(/is not Beryllium's server.*The server is .*beryllium-lsp/).waitFor();
    await user.photograph("wrong-program");
    await user.answer("Set Path");
    await user.pickFile("Choose the beryllium-lsp program", which("beryllium-lsp"));
    await user.status("Beryllium: 4 files").waitFor();
    assert.match(readFileSync(project.at(".vscode/settings.json"), "utf8"), /beryllium-lsp"/);
    project.configure({});
  },
);

scenario("an answer during the first index is provisional, and is replaced", async (user, project) => {
  await trust(user);
  const remarks = "// The ledger lists what each branch owes at the end of the month.\n".repeat(600);
  const held = `exec python '${path.resolve("../tests/editors/held_server.py")}' '${project.folder}' "$@"`;
  const server = project.add(
    "held",
    `#!/bin/sh\nexport BERYLLIUM_CACHE_DIR=$BERYLLIUM_CACHE_DIR-2\n${held}\n`,
    0o755,
  );
  for (let n = 0; n < 60; n++) {
    project.add(`ledger/${n}.c`, `${remarks}int owed${n}(int a) { return a * ${n}; }\n`);
  }
  project.configure({ "beryllium.serverPath": server });
  await user.open("sort.pcode");
  await user.lens("provisional").click();
  await user.pickerTitle("(provisional)").waitFor();
  const message = user.page.locator(".sidebar .message").first();
  await message.filter({ hasText: "Provisional" }).waitFor();
  await user.line("scores.c", "void tidy").waitFor();
  await user.photograph("provisional");
  await user.press("Escape");
  await user.editor("scores.c").waitFor({ state: "detached" });
  project.add("release", "");
  await message.filter({ hasText: "here: tidy", hasNotText: "Provisional" }).waitFor();
  project.configure({});
});
