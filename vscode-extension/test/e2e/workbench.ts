/** Real VS Code, as code-server in Chromium, with the packaged extension installed. */

import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { homedir, tmpdir } from "node:os";
import * as path from "node:path";
import { type Browser, chromium, type Page } from "playwright-core";

export const PATIENCE_MS = Number(process.env.PATIENCE_SECONDS ?? 120) * 1000;

const SETTINGS = {
  "workbench.startupEditor": "none",
  "workbench.tips.enabled": false,
  // Else a view that takes the focus late would close the palette under the test.
  "workbench.quickOpen.closeOnFocusLost": false,
  // Without a GPU, every animation costs processor time.
  "workbench.reduceMotion": "on",
  "editor.cursorBlinking": "solid",
  "workbench.hover.delay": 60_000,
  "window.autoDetectColorScheme": true,
  "editor.minimap.enabled": false,
  "editor.stickyScroll.enabled": false,
  "files.autoSave": "off",
  "git.enabled": false,
  "chat.disableAIFeatures": true,
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.welcomePage.walkthroughs.openOnInstall": false,
  "extensions.ignoreRecommendations": true,
  "security.workspace.trust.startupPrompt": "never",
};

const CHROMIUM_FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--disable-background-networking",
  "--disable-component-update",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
];

export function which(name: string): string {
  try {
    return execFileSync("which", [name], { encoding: "utf8" }).trim();
  } catch {
    throw new Error(`${name} was not found. Put it on PATH, or run scripts/install-programs.`);
  }
}

/** The one that scripts/install-programs installed, else the one on PATH. */
function codeServer(): [string, ...string[]] {
  const installed = path.join(
    process.env.XDG_CACHE_HOME ?? path.join(homedir(), ".cache"),
    "beryllium-tests",
  );
  const scripts = (existsSync(installed) ? readdirSync(installed) : [])
    .filter((name) => name.startsWith("code-server-"))
    .map((name) => path.join(installed, name, "bin/code-server"));
  const script = scripts.filter(existsSync).at(-1) ?? realpathSync(which("code-server"));
  // conda-forge's script splits its arguments at blanks, and takes whichever Node is on PATH.
  const entry = path.join(script, "../../share/code-server/out/node/entry.js");
  return existsSync(entry) ? [path.join(script, "../node"), entry] : [script];
}

export class Workbench {
  readonly home = mkdtempSync(path.join(tmpdir(), "beryllium-vscode-"));
  readonly cache = path.join(this.home, "cache");
  private server: ChildProcess | undefined;
  private browser: Browser | undefined;

  /** Opens a window. A folder is untrusted, as a fresh clone would be. */
  async open(folder: string | undefined, variables: NodeJS.ProcessEnv = {}): Promise<Page> {
    mkdirSync(path.join(this.home, "data/User"), { recursive: true });
    writeFileSync(path.join(this.home, "data/User/settings.json"), JSON.stringify(SETTINGS));
    const address = await this.startServer(variables);
    const executablePath = which(process.env.CHROMIUM ?? "chromium");
    this.browser = await chromium.launch({ executablePath, args: CHROMIUM_FLAGS });
    const page = await this.browser.newPage({
      viewport: { width: 1440, height: 810 },
      colorScheme: "dark",
      reducedMotion: "reduce",
      permissions: ["clipboard-read", "clipboard-write"],
    });
    page.setDefaultTimeout(PATIENCE_MS);
    await page.goto(folder ? `${address}?folder=${encodeURIComponent(folder)}` : address);
    await page.locator('.activitybar [aria-label="Beryllium"]').first().waitFor();
    return page;
  }

  async close(): Promise<void> {
    await this.browser?.close();
    if (this.server?.pid && this.server.exitCode === null && this.server.signalCode === null) {
      // The group also holds the extension host and the language server.
      process.kill(-this.server.pid, "SIGKILL");
      await once(this.server, "exit");
    }
    rmSync(this.home, { recursive: true, force: true, maxRetries: 5 });
  }

  private async startServer(variables: NodeJS.ProcessEnv): Promise<string> {
    const [program, ...entry] = codeServer();
    const common = [
      ...entry,
      ...["--config", path.join(this.home, "config.yaml")],
      ...["--user-data-dir", path.join(this.home, "data")],
      ...["--extensions-dir", path.join(this.home, "extensions")],
    ];
    const env = {
      ...process.env,
      EXTENSIONS_GALLERY: "{}",
      BERYLLIUM_CACHE_DIR: this.cache,
      VSCODE_CLI: "1", // keeps our PATH, which a login shell would replace
      XDG_DATA_HOME: this.home,
      ...variables,
    };
    execFileSync(program, [...common, "--install-extension", "beryllium.vsix"], { env });

    const flags =
      "--bind-addr 127.0.0.1:0 --auth none --disable-telemetry --disable-update-check --disable-proxy";
    const server = spawn(program, [...common, ...flags.split(" ")], { env, detached: true });
    this.server = server;
    server.stderr.resume();
    // It has a process group of its own, which Ctrl+C does not reach.
    for (const signal of ["SIGINT", "SIGTERM"]) {
      process.once(signal, () => void this.close().finally(() => process.exit(1)));
    }
    return new Promise((resolve, reject) => {
      let output = "";
      server.stdout.on("data", (data: Buffer) => {
        output += data.toString();
        const address = /http:\/\/127\.0\.0\.1:\d+\//.exec(output);
        if (address) {
          resolve(address[0]);
        }
      });
      server.on("exit", () => reject(new Error(`code-server stopped:\n${output}`)));
    });
  }
}
