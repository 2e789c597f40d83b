/** Tells Beryllium's server from another program, before the client speaks LSP to it. */

import { execFile } from "node:child_process";
import * as path from "node:path";
import { isRunnable } from "./locate";

const PATIENCE_MS = 30_000;

/** Why a program will not do, if that is plain. Silence is no reason: a wrapper may drop its arguments. */
export function faultOf(program: string, cwd: string): Promise<string | undefined> {
  return new Promise((resolve) => {
    const options = { cwd, timeout: PATIENCE_MS, windowsHide: true };
    const child = execFile(program, ["--version"], options, (error, stdout, stderr) => {
      const answer = stdout.trim().split("\n")[0];
      const complaint = stderr.trim().split("\n").at(-1);
      if (/^beryllium-lsp /m.test(stdout)) {
        resolve(undefined);
      } else if (typeof error?.code === "string") {
        resolve(
          `${program} cannot be run (${error.code}). The Python that it was installed with may be gone.`,
        );
      } else if (answer) {
        resolve(`${program} is not Beryllium's server: it calls itself "${answer.trim()}".${hint(program)}`);
      } else {
        resolve(error && complaint ? `${program} does not run: ${complaint}` : undefined);
      }
    });
    child.stdin?.end();
  });
}

/** People name the `beryllium` command or the environment's Python, and the server lies beside both. */
function hint(program: string): string {
  const server = path.join(
    path.dirname(program),
    `beryllium-lsp${process.platform === "win32" ? ".exe" : ""}`,
  );
  return server !== program && isRunnable(server) ? ` The server is ${server}.` : "";
}
