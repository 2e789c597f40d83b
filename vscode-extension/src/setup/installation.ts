/** The server's private environment. scripts/install_server.py makes it, and describes its own output. */

import { spawn } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, statSync } from "node:fs";
import * as path from "node:path";
import { createInterface } from "node:readline";

const NO_PYTHON =
  "No Python 3.11 or later was found. Install one, or install uv, which fetches its own, and try again.";

export interface Watcher {
  step(text: string): void;
  log(line: string): void;
  signal: AbortSignal;
}

interface Attempt {
  succeeded: boolean;
  unfit?: string;
  failed?: string;
}

export class Installation {
  /** `bundle` holds the wheel and the script; `folder` gets the environment. */
  constructor(
    private readonly bundle: string,
    readonly folder: string,
  ) {
    mkdirSync(folder, { recursive: true });
  }

  /** The installed server, and whether it came from this extension's wheel. */
  installed(): { program: string; isCurrent: boolean } | undefined {
    try {
      const record = readFileSync(path.join(this.folder, "installed.json"), "utf8");
      const { program, stamp } = JSON.parse(record) as Record<string, string | undefined>;
      return program ? { program, isCurrent: stamp === this.stamp() } : undefined;
    } catch {
      return undefined;
    }
  }

  /** Tries each Python in turn. Throws an error that names the cause and the cure. */
  async install(pythons: [string, ...string[]][], watcher: Watcher): Promise<void> {
    let unfit: string | undefined;
    for (const python of pythons) {
      const attempt = await this.attempt(python, watcher);
      watcher.signal.throwIfAborted();
      if (attempt.succeeded) {
        return;
      }
      if (attempt.failed) {
        throw new Error(attempt.failed);
      }
      unfit ??= attempt.unfit;
    }
    throw new Error(unfit ?? NO_PYTHON);
  }

  private attempt([program, ...options]: [string, ...string[]], watcher: Watcher): Promise<Attempt> {
    const script = ["-I", "-X", "utf8", path.join(this.bundle, "install_server.py")];
    watcher.log(`Installing with ${program}`);
    const child = spawn(program, [...options, ...script, this.wheel(), this.folder, this.stamp()], {
      cwd: this.folder,
      stdio: ["ignore", "pipe", "pipe"],
      signal: watcher.signal,
      windowsHide: true,
    });
    const said: Record<string, string | undefined> = {};
    for (const input of [child.stdout, child.stderr]) {
      createInterface({ input }).on("line", (line) => {
        watcher.log(line);
        const [, word = "", text = ""] = /^(step|unfit|failed): (.*)/.exec(line) ?? [];
        said[word] = text;
        if (word === "step") {
          watcher.step(text);
        }
      });
    }
    return new Promise((resolve) => {
      child.on("error", () => resolve({ succeeded: false }));
      child.on("close", (status) => {
        const wasCutOff = said.step !== undefined && said.unfit === undefined;
        const failed = said.failed ?? (wasCutOff ? "The install was interrupted. Try again." : undefined);
        resolve({ succeeded: status === 0, unfit: said.unfit, failed });
      });
    });
  }

  private wheel(): string {
    const name = readdirSync(this.bundle).find((file) => file.endsWith(".whl"));
    if (!name) {
      throw new Error("This build of the extension carries no server. Build it with scripts/release.");
    }
    return path.join(this.bundle, name);
  }

  /** The size tells apart two builds of one version. */
  private stamp(): string {
    return `${path.basename(this.wheel())} ${statSync(this.wheel()).size}`;
  }
}
