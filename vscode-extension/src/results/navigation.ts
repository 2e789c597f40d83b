/** Opens source and pseudo code side by side. */

import * as vscode from "vscode";
import type { Range } from "vscode-languageclient";
import type { Match, Place } from "../protocol";
import type { Target } from "./nodes";

export type Opening = Pick<vscode.TextDocumentShowOptions, "preview" | "preserveFocus">;

/** A file, or a cell of a notebook. */
type Text = Pick<Place, "uri" | "cell">;

export const PREVIEW: Opening = { preview: true, preserveFocus: true };
export const KEEP: Opening = { preview: false, preserveFocus: false };
export const CELL_SCHEME = "vscode-notebook-cell";

export function shows(editor: { document: vscode.TextDocument }, text: Text): boolean {
  return editor.document.uri.toString() === documentUri(text).toString();
}

export function editorsOf(text: Text): vscode.TextEditor[] {
  return vscode.window.visibleTextEditors.filter((editor) => shows(editor, text));
}

export function beside(editor: vscode.TextEditor): vscode.ViewColumn {
  return (editor.viewColumn ?? vscode.ViewColumn.One) === vscode.ViewColumn.One
    ? vscode.ViewColumn.Two
    : vscode.ViewColumn.One;
}

/** Scrolls the pseudo code to one step, or else to all of a match's. */
export function revealSteps(pseudoCode: vscode.TextEditor, match: Match, queryLine?: number): void {
  const lines = queryLine ? [queryLine] : match.step_map.map((step) => step.query_line);
  if (lines.length) {
    const range = new vscode.Range(Math.min(...lines) - 1, 0, Math.max(...lines) - 1, 0);
    pseudoCode.revealRange(range, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
  }
}

export async function openTarget({ location, ...target }: Target, opening: Opening): Promise<void> {
  const pseudoCode =
    editorsOf({ uri: target.pseudoCode })[0] ??
    (await vscode.window.showTextDocument(vscode.Uri.parse(target.pseudoCode), {
      ...PREVIEW,
      viewColumn: vscode.ViewColumn.One,
    }));
  revealSteps(pseudoCode, target.match, target.queryLine);

  const { start } = toRange(location.range);
  const options = { ...opening, viewColumn: beside(pseudoCode), selection: new vscode.Range(start, start) };
  if (location.cell) {
    await vscode.workspace.openNotebookDocument(vscode.Uri.parse(location.uri));
    await vscode.window.showTextDocument(documentUri(location), options);
  } else {
    // showTextDocument keeps a file open for minutes after its tab closes, so a deleted one would still match.
    await vscode.commands.executeCommand("vscode.open", documentUri(location), options);
  }
}

function toRange({ start, end }: Range): vscode.Range {
  return new vscode.Range(start.line, start.character, end.line, end.character);
}

/** Each cell of an open notebook is a document of its own. */
function documentUri({ uri, cell }: Text): vscode.Uri {
  // The server and VS Code escape URIs differently.
  const file = vscode.Uri.parse(uri);
  const notebook = vscode.workspace.notebookDocuments.find((open) => open.uri.toString() === file.toString());
  return cell && notebook ? notebook.cellAt(cell - 1).document.uri : file;
}
