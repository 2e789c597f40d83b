/** What the user is offered when there is no server to run. */

import * as vscode from "vscode";
import { plainText } from "../wording";
import { NOT_INSTALLED } from "./discovery";
import type { Installer } from "./installer";
import { serverPathSetting } from "./surroundings";

const OFFER =
  "Install it into a private Python environment? That downloads its libraries, and takes about 250 MB.";

/**
 * Resolves to whether something changed, so that another start may succeed. While a command waits, the
 * offer to install is a dialog: a notification hides after some seconds, and the command would seem dead.
 */
export async function offerRemedy(
  problem: string,
  installer: Installer,
  isAwaited: boolean,
): Promise<boolean> {
  const choice = await ask(plainText(problem), isAwaited);
  switch (choice) {
    case "Install":
      return installer.install();
    case "Set Path":
      return choosePath();
    case "Clear Setting":
      await setServerPath(undefined);
      return true;
    case "Show Log":
      await vscode.commands.executeCommand("beryllium.showLog");
      return false;
    case undefined:
      return false;
  }
}

function ask(problem: string, modal: boolean) {
  if (serverPathSetting()) {
    return vscode.window.showErrorMessage(problem, "Set Path", "Clear Setting", "Show Log");
  }
  return problem === NOT_INSTALLED
    ? vscode.window.showInformationMessage(`${problem} ${OFFER}`, { modal }, "Install", "Set Path")
    : vscode.window.showErrorMessage(
        `${problem} Install a server of the extension's own?`,
        "Install",
        "Set Path",
        "Show Log",
      );
}

async function choosePath(): Promise<boolean> {
  const options = { title: "Choose the beryllium-lsp program", openLabel: "Use as Server" };
  const [file] = (await vscode.window.showOpenDialog(options)) ?? [];
  if (file) {
    await setServerPath(file.fsPath);
  }
  return file !== undefined;
}

/** Writes where the present value comes from, or it would go on hiding the new one. */
async function setServerPath(value: string | undefined): Promise<void> {
  const configuration = vscode.workspace.getConfiguration("beryllium");
  const inWorkspace =
    vscode.workspace.isTrusted && configuration.inspect("serverPath")?.workspaceValue !== undefined;
  const { Global, Workspace } = vscode.ConfigurationTarget;
  await configuration.update("serverPath", value, inWorkspace ? Workspace : Global);
}
