/** A profile that has only the extension, on a machine that has only Python. */

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import * as path from "node:path";
import { test } from "node:test";
import { User } from "./user";
import { PATIENCE_MS, which, Workbench } from "./workbench";

test("the walkthrough leads from nothing to a match, and the server follows the extension", async (context) => {
  const workbench = new Workbench();
  context.after(() => workbench.close());
  const programs = path.join(workbench.home, "bin");
  const python = execFileSync("python", ["-c", "import sys; print(sys._base_executable)"], {
    encoding: "utf8",
  });
  mkdirSync(programs);
  symlinkSync(python.trim(), path.join(programs, "python3"));
  const user = new User(
    await workbench.open(undefined, {
      PATH: programs,
      HOME: workbench.home,
      VIRTUAL_ENV: undefined,
      CONDA_PREFIX: undefined,
      PYTHONPATH: undefined,
      // Downloads are kept between runs.
      XDG_CACHE_HOME: process.env.XDG_CACHE_HOME ?? path.join(homedir(), ".cache"),
    }),
  );
  const folder = path.join(workbench.home, "data/User/globalStorage/beryllium.beryllium/server");
  const record = path.join(folder, "installed.json");
  const installing = { timeout: 5 * PATIENCE_MS };

  await user.watched("install", async () => {
    await user.run("Welcome: Open Walkthrough");
    await user.page.getByPlaceholder("Select a walkthrough to open").waitFor();
    await user.choose("Beryllium", "Get Started with Beryllium");
    const openSample = user.page.getByRole("button", { name: "Open the Sample" });
    await openSample.waitFor();
    const pane = user.page.frameLocator("iframe.webview").frameLocator("#active-frame");
    await pane.getByText("From a listing to its code").waitFor();
    await user.photograph("walkthrough");
    await openSample.click();

    const offer = user.page.locator(".monaco-dialog-box", { hasText: "Beryllium needs its server" });
    await offer.waitFor();
    await user.photograph("offer");
    await offer.getByRole("button", { name: "Install" }).click();
    await user.notification("Downloading and installing").waitFor();
    await user.status("Beryllium: installing").waitFor();
    await user.photograph("installing");
    await user.pickerTitle(/here: fill/).waitFor(installing);
    await user.accept("transit.py");
    await user.seeNote("transit.py", "total = time", "✓ t ←");
    await user.lens("here: fill").waitFor();
    await user.photograph("sample");

    // As if an older extension had installed it. This time uv is there to do the work.
    const older = { ...(JSON.parse(readFileSync(record, "utf8")) as { program: string }), stamp: "older" };
    writeFileSync(record, JSON.stringify(older));
    symlinkSync(which("uv"), path.join(programs, "uv"));
    await user.run("Beryllium: Restart Server");
    await user.notification("Updating Beryllium's server").waitFor();
    await user.status("Beryllium: 1 file").waitFor(installing);
    assert.ok(!readFileSync(record, "utf8").includes(older.program));
    assert.equal(readdirSync(folder).filter((name) => name.startsWith("python-")).length, 1);
  });
});
