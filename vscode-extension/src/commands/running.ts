/** What every command shares: progress, cancelling and the reporting of errors. */

import * as vscode from "vscode";
import { LSPErrorCodes, ResponseError } from "vscode-languageclient/node";
import type { Commands, DocumentQuery } from "../protocol";
import type { Server } from "../server/server";
import { plainText } from "../wording";

/** A quicker answer than this needs no notification. */
const PATIENCE_MS = 700;

const latestRequests = new Map<string, vscode.CancellationTokenSource>();

export function command(id: string, run: (...args: never[]) => unknown): vscode.Disposable {
  return vscode.commands.registerCommand(id, async (...args: never[]) => {
    try {
      await run(...args);
    } catch (error) {
      if (!isCancellation(error)) {
        void vscode.window.showErrorMessage(
          plainText(error instanceof Error ? error.message : String(error)),
        );
      }
    }
  });
}

/** Runs a request in place of the last of its kind, with a cancellable notification once it takes a while. */
export async function request<Name extends keyof Commands>(
  server: Server,
  title: string,
  name: Name,
  argument: Commands[Name]["argument"],
): Promise<Commands[Name]["result"]> {
  // Installing the server has a notification of its own.
  await server.ready();
  const cancellation = new vscode.CancellationTokenSource();
  latestRequests.get(title)?.cancel();
  latestRequests.set(title, cancellation);
  const result = server.run(name, argument, cancellation.token);
  const timer = setTimeout(() => {
    const options = { title, location: vscode.ProgressLocation.Notification, cancellable: true };
    void vscode.window.withProgress(options, (_progress, token) => {
      token.onCancellationRequested(() => cancellation.cancel());
      return result.catch(() => undefined);
    });
  }, PATIENCE_MS);
  try {
    return await result;
  } finally {
    clearTimeout(timer);
  }
}

/** The place that a lens or an action names, else the selection. Menus pass a bare `Uri`, which is ignored. */
export async function placeOf(
  argument?: DocumentQuery | vscode.Uri,
): Promise<{ document: vscode.TextDocument; query: DocumentQuery }> {
  if (argument && "uri" in argument) {
    return {
      document: await vscode.workspace.openTextDocument(vscode.Uri.parse(argument.uri)),
      query: argument,
    };
  }
  const editor = vscode.window.activeTextEditor;
  if (!editor) {
    throw new Error("Open a file and select some pseudo code or a function first.");
  }
  return { document: editor.document, query: queryAt(editor.document, editor.selection) };
}

export function queryAt(document: vscode.TextDocument, { start, end }: vscode.Range): DocumentQuery {
  // A Position would be serialised well, but a Range becomes an array.
  return { uri: document.uri.toString(), range: { start, end } };
}

function isCancellation(error: unknown): boolean {
  return (
    error instanceof vscode.CancellationError ||
    (error instanceof ResponseError && error.code === LSPErrorCodes.RequestCancelled)
  );
}
