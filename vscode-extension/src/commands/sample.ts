/** The walkthrough's sample: a project of its own, which searches for its listing as soon as it opens. */

import { existsSync } from "node:fs";
import * as vscode from "vscode";

const LISTING = "paper.tex";
const LISTING_START = "\\begin{algorithmic}";

export async function openSample(context: vscode.ExtensionContext): Promise<void> {
  const folder = folderOf(context);
  if (isOpen(folder)) {
    return searchSample(folder);
  }
  // It is a copy, so that it can be edited.
  if (!existsSync(vscode.Uri.joinPath(folder, LISTING).fsPath)) {
    await vscode.workspace.fs.copy(vscode.Uri.joinPath(context.extensionUri, "sample"), folder, {
      overwrite: true,
    });
  }
  const forceNewWindow = vscode.workspace.workspaceFolders !== undefined;
  await vscode.commands.executeCommand("vscode.openFolder", folder, { forceNewWindow });
}

/** Opening a folder starts the extension anew, and that one carries on. */
export async function continueSample(context: vscode.ExtensionContext): Promise<void> {
  if (isOpen(folderOf(context))) {
    await searchSample(folderOf(context));
  }
}

async function searchSample(folder: vscode.Uri): Promise<void> {
  const document = await vscode.workspace.openTextDocument(vscode.Uri.joinPath(folder, LISTING));
  const start = document.positionAt(document.getText().indexOf(LISTING_START));
  const selection = new vscode.Range(start, start);
  await vscode.window.showTextDocument(document, {
    selection,
    viewColumn: vscode.ViewColumn.One,
    preview: false,
  });
  await vscode.commands.executeCommand("beryllium.find");
}

function folderOf(context: vscode.ExtensionContext): vscode.Uri {
  return vscode.Uri.joinPath(vscode.Uri.file(context.globalStorageUri.fsPath), "beryllium-sample");
}

function isOpen(folder: vscode.Uri): boolean {
  return vscode.workspace.workspaceFolders?.[0]?.uri.fsPath === folder.fsPath;
}
