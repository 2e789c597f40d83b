/** A ranked quick pick that previews as the user moves, and tidies up when dismissed. */

import * as vscode from "vscode";
import { plainText } from "../wording";
import { CELL_SCHEME } from "./navigation";

/** A longer list would cover the preview, and weak results are rarely worth it. */
const NEAREST_SHOWN = 3;

interface Choices<Result> {
  title: string;
  placeholder: string;
  results: Result[];
  /** How many results come before those that are only near, and the heading above those. */
  shown: number;
  nearest: string;
  describe: (result: Result) => { icon: string; label: string; description: string; detail?: string };
  preview: (result: Result) => Thenable<unknown>;
}

export async function pickRanked<Result>(choices: Choices<Result>): Promise<Result | undefined> {
  const results = choices.results.slice(0, choices.shown + NEAREST_SHOWN);
  const items = results.flatMap((result, rank): (vscode.QuickPickItem & { result?: Result })[] => {
    const { icon, label, description, detail } = choices.describe(result);
    const item = {
      label: `$(${icon}) ${plainText(label)}`,
      description: plainText(description),
      detail: detail && plainText(detail),
      result,
    };
    return rank === choices.shown
      ? [{ label: choices.nearest, kind: vscode.QuickPickItemKind.Separator }, item]
      : [item];
  });

  const restore = rememberEditors();
  // Previews run in turn, and one that a later move has overtaken is dropped.
  let previews: Promise<unknown> = Promise.resolve();
  let wanted: Result | undefined;
  const chosen = await vscode.window.showQuickPick(items, {
    title: choices.title,
    placeHolder: choices.placeholder,
    matchOnDescription: true,
    matchOnDetail: true,
    onDidSelectItem: ({ result }: (typeof items)[number]) => {
      wanted = result;
      // A file that cannot be previewed reports its error when it is chosen.
      previews = previews
        .then(() => result && result === wanted && choices.preview(result))
        .catch(() => undefined);
    },
  });
  wanted = undefined;
  await previews;
  if (!chosen) {
    await restore();
  }
  return chosen?.result;
}

/** Returns a function that closes the previews opened since, and brings back the editors they covered. */
function rememberEditors(): () => Promise<void> {
  const tabs = () => vscode.window.tabGroups.all.flatMap((group) => group.tabs);
  const key = ({ group, input }: vscode.Tab) =>
    input instanceof vscode.TabInputText || input instanceof vscode.TabInputNotebook
      ? `${group.viewColumn} ${input.uri.toString()}`
      : "";
  const open = new Set(["", ...tabs().map(key)]);
  const editors = vscode.window.visibleTextEditors
    .filter(({ document, viewColumn }) => viewColumn !== undefined && document.uri.scheme !== CELL_SCHEME)
    .map((editor) => ({ editor, viewColumn: editor.viewColumn, selection: editor.selection }));
  return async () => {
    const visible = vscode.window.visibleTextEditors;
    await vscode.window.tabGroups.close(tabs().filter((tab) => !open.has(key(tab)) && !tab.isDirty));
    for (const { editor, viewColumn, selection } of editors) {
      // Showing one that was never covered would reopen it, should the user have closed it meanwhile.
      if (visible.includes(editor)) {
        editor.selection = selection;
        editor.revealRange(selection);
      } else {
        await vscode.window.showTextDocument(editor.document, { viewColumn, selection, preserveFocus: true });
      }
    }
  };
}
