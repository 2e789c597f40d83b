/** The status bar item, and the menu behind it. */

import * as vscode from "vscode";
import type { Status } from "../protocol";
import type { Installer } from "../setup/installer";
import { count, plainText } from "../wording";
import type { Server, ServerState } from "./server";

export function createStatusBarItem(server: Server, installer: Installer): vscode.Disposable {
  const item = vscode.window.createStatusBarItem("beryllium", vscode.StatusBarAlignment.Right);
  item.name = "Beryllium";
  const show = (state: ServerState | "installing") => {
    [item.text, item.tooltip] = describe(state);
    item.command = state === "stopped" ? "beryllium.restart" : "beryllium.showStatus";
    item.backgroundColor =
      state === "stopped" ? new vscode.ThemeColor("statusBarItem.warningBackground") : undefined;
    item[state === "unused" ? "hide" : "show"]();
  };
  let latest: ServerState = "unused";
  return vscode.Disposable.from(
    item,
    server.onDidChangeState((state) => show((latest = state))),
    installer.onDidChangeBusy((isBusy) => show(isBusy ? "installing" : latest)),
  );
}

export async function showStatus(server: Server): Promise<void> {
  const status = await server.run("status", undefined);
  const items: (vscode.QuickPickItem & { command?: string })[] = [
    { label: "$(database) Rebuild Index", command: "beryllium.rebuildIndex" },
    { label: "$(debug-restart) Restart Server", command: "beryllium.restart" },
    { label: "$(output) Show Log", command: "beryllium.showLog" },
    { label: `${count(status.skipped.length, "file")} skipped`, kind: vscode.QuickPickItemKind.Separator },
    ...status.skipped.map(({ path, reason }) => ({ label: plainText(path), description: plainText(reason) })),
  ];
  const chosen = await vscode.window.showQuickPick(items, {
    title: summary(status),
    placeHolder: status.not_searched_text,
    matchOnDescription: true,
  });
  if (chosen?.command) {
    await vscode.commands.executeCommand(chosen.command);
  }
}

function describe(state: ServerState | "installing"): [text: string, tooltip: string] {
  if (state === "installing") {
    return ["$(sync~spin) Beryllium: installing", "The server is being installed"];
  }
  if (state === "starting") {
    return ["$(sync~spin) Beryllium", "The server is starting"];
  }
  if (state === "stopped" || state === "unused") {
    return ["$(warning) Beryllium", "The server is not running. Click to start it."];
  }
  const text = state.indexing
    ? `$(sync~spin) Beryllium: indexing ${state.total ? `${state.done}/${state.total}` : ""}`
    : `$(check) Beryllium: ${count(state.files, "file")}`;
  return [text, `${summary(state)}\n${state.not_searched_text}`.trim()];
}

function summary(status: Status): string {
  return status.indexing
    ? `Indexing: ${status.done} of ${count(status.total, "file")} read`
    : `${count(status.procedures, "function")} indexed in ${count(status.files, "file")}`;
}
