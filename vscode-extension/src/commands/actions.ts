/**
 * The code actions. They are made here, at once, because VS Code drops a slow answer to Ctrl+. in favour of
 * the automatic request that follows each move of the cursor. They also work before the server has started.
 */

import * as vscode from "vscode";
import { DOCUMENTS, SOURCES } from "../documents/kinds";
import { queryAt } from "./running";

const TITLES = {
  find: "Find implementations of this algorithm",
  whichAlgorithm: "Which algorithm is this?",
  convertBeside: "Convert to p-code",
  convertInPlace: "Replace with p-code",
};

export function provideActions(): vscode.Disposable {
  const selector = [{ language: "pcode" }, ...DOCUMENTS, ...SOURCES];
  return vscode.languages.registerCodeActionsProvider(selector, { provideCodeActions });
}

function provideCodeActions(
  document: vscode.TextDocument,
  range: vscode.Range,
  context: vscode.CodeActionContext,
): vscode.CodeAction[] {
  // They apply almost everywhere, so offering them unasked would leave a light bulb on every line.
  const isAsked = context.triggerKind === vscode.CodeActionTriggerKind.Invoke && !context.only;
  if (!isAsked || (range.isEmpty && document.lineAt(range.start).isEmptyOrWhitespace)) {
    return [];
  }
  return offered(document, range).map((name) => {
    // All have one kind, or VS Code would sort a rewrite above the search.
    const action = new vscode.CodeAction(TITLES[name], vscode.CodeActionKind.Empty);
    action.command = {
      title: action.title,
      command: `beryllium.${name}`,
      arguments: [queryAt(document, range)],
    };
    return action;
  });
}

/** Enter takes the first, which never changes the text. */
function offered(document: vscode.TextDocument, range: vscode.Range): (keyof typeof TITLES)[] {
  if (vscode.languages.match(SOURCES, document)) {
    return range.isEmpty ? ["whichAlgorithm", "find"] : ["find", "whichAlgorithm"];
  }
  const isWritable = ["file", "untitled"].includes(document.uri.scheme);
  const mayReplace = isWritable && (!range.isEmpty || document.languageId === "pcode");
  return mayReplace ? ["find", "convertBeside", "convertInPlace"] : ["find", "convertBeside"];
}
