/** Shows how a listing is read, as p-code. */

import * as vscode from "vscode";
import type { DocumentQuery } from "../protocol";
import type { Server } from "../server/server";
import { placeOf, request } from "./running";

export async function convertBeside(server: Server, argument?: DocumentQuery): Promise<void> {
  const { document, query } = await placeOf(argument);
  const { text } = await request(server, "Converting", "pcode", { ...query, text: document.getText() });
  const converted = await vscode.workspace.openTextDocument({ language: "pcode", content: text });
  await vscode.window.showTextDocument(converted, vscode.ViewColumn.Beside);
}

/** The server applies the edit. */
export async function convertInPlace(server: Server, argument?: DocumentQuery): Promise<void> {
  await request(server, "Converting", "convert", (await placeOf(argument)).query);
}
