/** Read-only documents that stand beside a match. */

import { randomUUID } from "node:crypto";
import * as vscode from "vscode";

const CATALOG_SCHEME = "beryllium-catalog";
const TEXT_SCHEME = "beryllium-text";

const texts = new Map<string, string>();

export function provideReadOnlyDocuments(): vscode.Disposable {
  return vscode.Disposable.from(
    vscode.workspace.registerTextDocumentContentProvider(TEXT_SCHEME, {
      provideTextDocumentContent: (uri) => texts.get(uri.query) ?? "",
    }),
    vscode.workspace.registerTextDocumentContentProvider(CATALOG_SCHEME, {
      provideTextDocumentContent: async (uri) =>
        new TextDecoder().decode(await vscode.workspace.fs.readFile(uri.with({ scheme: "file" }))),
    }),
  );
}

/** The URI of a text that no file holds, such as the clipboard's or a PDF's. */
export function textDocument(name: string, text: string): string {
  const query = randomUUID();
  texts.set(query, text);
  return vscode.Uri.from({ scheme: TEXT_SCHEME, path: `/${name}`, query }).toString();
}

/** The URI of a catalog entry. Its file is part of the server, which a stray key must not change. */
export function catalogDocument(uri: string): string {
  return vscode.Uri.parse(uri).with({ scheme: CATALOG_SCHEME }).toString();
}
