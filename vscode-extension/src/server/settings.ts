import * as vscode from "vscode";

const SERVER_SETTINGS = [
  "exclude",
  "include",
  "maxFileSize",
  "limit",
  "method",
  "extraRoots",
  "model",
  "catalog",
  "documentLenses",
];

/** The settings that the user chose, and null for the rest: our defaults must not override beryllium.toml. */
export function chosenSettings(): Record<string, unknown> {
  const configuration = vscode.workspace.getConfiguration("beryllium");
  return Object.fromEntries(
    SERVER_SETTINGS.map((name) => {
      const layers = configuration.inspect(name);
      const chosen = layers?.workspaceValue ?? layers?.globalValue ?? null;
      return [name, chosen === "" ? null : chosen];
    }),
  );
}
