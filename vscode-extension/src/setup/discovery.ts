/** Chooses the server for this window. */

import type * as vscode from "vscode";
import type { Installer } from "./installer";
import { candidates, isRunnable } from "./locate";
import { faultOf } from "./probe";
import { serverPathSetting, surroundings } from "./surroundings";

/** Why there is no server to run. */
export class NoServer extends Error {}

export const NOT_INSTALLED = "Beryllium needs its server.";

export async function findServer(installer: Installer, log: vscode.LogOutputChannel): Promise<string> {
  const own = serverPathSetting() ? undefined : await ownServer(installer);
  if (own) {
    log.info(`Using ${own}, which the extension installed.`);
    return own;
  }
  const around = await surroundings(log);
  const places = candidates(around);
  const found = places.find(({ program }) => isRunnable(program));
  if (!found) {
    log.info(`No server found. Tried:${places.map(({ program }) => `\n  ${program}`).join("")}`);
    throw new NoServer(
      around.setting
        ? `The setting beryllium.serverPath names "${around.setting}", which is not a program.`
        : NOT_INSTALLED,
    );
  }
  log.info(`Using ${found.program}, found through ${found.origin}.`);
  const fault = await faultOf(found.program, installer.installation.folder);
  if (fault) {
    throw new NoServer(fault);
  }
  return found.program;
}

/** The user agreed to this one before, so it is updated and repaired unasked. If that fails, the old one serves. */
async function ownServer(installer: Installer): Promise<string | undefined> {
  const { installation } = installer;
  const works = async (program: string) =>
    isRunnable(program) && !(await faultOf(program, installation.folder));
  const before = installation.installed();
  if (!before || (before.isCurrent && (await works(before.program)))) {
    return before?.program;
  }
  await installer.install();
  const program = installation.installed()?.program;
  return program && (await works(program)) ? program : undefined;
}
