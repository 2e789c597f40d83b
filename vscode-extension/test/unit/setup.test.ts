/** The extension's side of installing and of telling programs apart. tests/editors has the script's side. */

import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import * as path from "node:path";
import { after, test } from "node:test";
import { Installation } from "../../src/setup/installation";
import { faultOf } from "../../src/setup/probe";

const disk = mkdtempSync(path.join(tmpdir(), "beryllium-setup-"));
after(() => rmSync(disk, { recursive: true }));
mkdirSync(path.join(disk, "bundle"));
writeFileSync(path.join(disk, "bundle/server.whl"), "");

function program(name: string, script: string, interpreter = "/bin/sh"): string {
  writeFileSync(path.join(disk, name), `#!${interpreter}\n${script}\n`, { mode: 0o755 });
  return path.join(disk, name);
}

/** Each script stands for what one Python does with the install script. */
function install(scripts: string[], abort = new AbortController()): Promise<void> {
  const pythons = scripts.map((script): [string, ...string[]] => ["/bin/sh", "-c", script]);
  const watcher = {
    step: (text: string) => text === "cancel" && abort.abort(),
    log: () => undefined,
    signal: abort.signal,
  };
  return new Installation(path.join(disk, "bundle"), path.join(disk, "server")).install(pythons, watcher);
}

test("each Python is tried until one does, and the most telling failure is named", async () => {
  const [old, unfit] = ["exit 1", "echo step: one; echo unfit: no venv; exit 1"];
  await install([old, unfit, "exit 0"]);
  await assert.rejects(install([]), /No Python 3.11/);
  await assert.rejects(install([old]), /No Python 3.11/);
  await assert.rejects(install([old, unfit, old]), /no venv/);
  await assert.rejects(install(["echo failed: no network; exit 1", "exit 0"]), /no network/);
  await assert.rejects(install(["echo step: one; kill -9 $$", "exit 0"]), /interrupted/);
  await assert.rejects(install(["echo step: cancel; exec sleep 600", "exit 0"]), { name: "AbortError" });
});

test("a wrong or broken program is named for what it is", async () => {
  const fault = async (...args: Parameters<typeof program>) =>
    (await faultOf(program(...args), disk)) ?? "none";
  assert.equal(await fault("beryllium-lsp", "echo beryllium-lsp 0.2.0"), "none");
  assert.equal(await fault("wrapper", "cat; exit 1"), "none");
  assert.match(await fault("python", "echo Python 3.11"), /calls itself "Python 3.11". The server is .*-lsp/);
  assert.match(
    await fault("broken", "echo Traceback >&2; echo No module >&2; exit 1"),
    /not run: No module$/,
  );
  assert.match(await fault("orphan", "", "/no/python"), /Python that it was installed with may be gone/);
});
