import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import * as path from "node:path";
import { after, test } from "node:test";
import { candidates, isRunnable, pythonCommands, type Surroundings } from "../../src/setup/locate";

const disk = mkdtempSync(path.join(tmpdir(), "beryllium-locate-"));
const at = (name: string) => path.join(disk, name);
after(() => rmSync(disk, { recursive: true }));

for (const folder of [
  "selected/bin",
  "project/.venv/bin",
  "active/bin",
  "usr/bin",
  "home/.local/bin",
  "broken",
]) {
  mkdirSync(at(folder), { recursive: true });
  writeFileSync(at(`${folder}/beryllium-lsp`), "", { mode: folder === "broken" ? 0o644 : 0o755 });
}

function check(change: Partial<Surroundings>, expected: string | undefined): void {
  const found = candidates(around(change)).find(({ program }) => isRunnable(program));
  assert.equal(found?.program, expected && at(`${expected}/beryllium-lsp`));
}

function around(change: Partial<Surroundings>): Surroundings {
  return {
    platform: process.platform,
    setting: "",
    python: undefined,
    workspaceFolders: [at("project")],
    trusted: true,
    home: at("home"),
    variables: { PATH: [at("broken"), at("usr/bin")].join(path.delimiter) },
    ...change,
  };
}

test("the Python environment comes before PATH, and PATH before the user's programs", () => {
  check({ python: at("selected/bin/python") }, "selected/bin");
  check({ python: at("selected") }, "selected/bin");
  check({}, "project/.venv/bin");
  check(
    { workspaceFolders: [], variables: { VIRTUAL_ENV: at("active"), PATH: at("usr/bin") } },
    "active/bin",
  );
  check({ workspaceFolders: [] }, "usr/bin");
  check({ workspaceFolders: [], variables: {} }, "home/.local/bin");
});

test("the setting may be a path, a name, or relative to home or the workspace", () => {
  check({ setting: at("active/bin/beryllium-lsp") }, "active/bin");
  check({ setting: "beryllium-lsp" }, "usr/bin");
  check({ setting: "~/.local/bin/beryllium-lsp" }, "home/.local/bin");
  check({ setting: "${workspaceFolder}/.venv/bin/beryllium-lsp" }, "project/.venv/bin");
  check({ setting: ".venv/bin/beryllium-lsp" }, "project/.venv/bin");
});

test("a wrong setting is not papered over", () => {
  check({ setting: at("nowhere") }, undefined);
  check({ setting: at("usr/bin") }, undefined);
});

test("an untrusted workspace supplies no program", () => {
  check({ trusted: false, python: at("project/.venv/bin/python") }, "usr/bin");
  check({ trusted: false, setting: ".venv/bin/beryllium-lsp" }, undefined);
  check(
    { trusted: false, variables: { PATH: path.relative(".", at("project/.venv/bin")) } },
    "home/.local/bin",
  );
});

test("on Windows the suffix may be left out, and pip's folder for users is searched", () => {
  const windows = (setting: string) =>
    candidates(
      around({
        platform: "win32",
        setting,
        workspaceFolders: [],
        home: "C:\\Users\\a",
        variables: { PATH: "C:\\bin;.", APPDATA: "D:\\roam" },
      }),
    ).map(({ program }) => program);
  assert.equal(windows("beryllium-lsp")[0], "C:\\bin\\beryllium-lsp.exe");
  assert.equal(windows('"C:\\my env\\beryllium-lsp"')[0], "C:\\my env\\beryllium-lsp.exe");
  assert.deepEqual(windows("C:\\env\\beryllium-lsp.EXE"), ["C:\\env\\beryllium-lsp.EXE"]);
  assert.ok(windows("").includes("D:\\roam\\Python\\Python312\\Scripts\\beryllium-lsp.exe"));
});

test("uv installs if it is there, and an untrusted workspace supplies no Python", () => {
  const programs = (trusted: boolean) => pythonCommands(around({ trusted })).map(([program]) => program);
  assert.equal(programs(true)[0], at("broken/uv"));
  assert.ok(programs(true).includes(at("project/.venv/bin/python")));
  assert.ok(!programs(false).some((program) => program.startsWith(at("project"))));
});
