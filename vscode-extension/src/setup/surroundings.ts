/** What this window knows about where programs are. */

import { homedir } from "node:os";
import * as vscode from "vscode";
import type { Surroundings } from "./locate";

interface PythonApi {
  environments: { getActiveEnvironmentPath(): { path: string } };
}

export function serverPathSetting(): string {
  return vscode.workspace.getConfiguration("beryllium").get("serverPath", "").trim();
}

export async function surroundings(log: vscode.LogOutputChannel): Promise<Surroundings> {
  const setting = serverPathSetting();
  return {
    platform: process.platform,
    setting,
    python: setting ? undefined : await selectedPython(log),
    workspaceFolders: (vscode.workspace.workspaceFolders ?? []).map((folder) => folder.uri.fsPath),
    trusted: vscode.workspace.isTrusted,
    home: homedir(),
    variables: process.env,
  };
}

async function selectedPython(log: vscode.LogOutputChannel): Promise<string | undefined> {
  try {
    const python = await vscode.extensions.getExtension<PythonApi>("ms-python.python")?.activate();
    return python?.environments.getActiveEnvironmentPath().path;
  } catch (error) {
    log.warn("The Python extension named no environment.", error);
    return undefined;
  }
}
