import * as path from "node:path";
import * as vscode from "vscode";
import { provideActions } from "./commands/actions";
import { convertBeside, convertInPlace } from "./commands/convert";
import { findClipboard, findFromCatalog, findFromDocument, findSelection } from "./commands/find";
import { whichAlgorithm } from "./commands/identify";
import { command } from "./commands/running";
import { continueSample, openSample } from "./commands/sample";
import { scanWorkspace } from "./commands/scan";
import { DOCUMENTS, plainlyHasListing } from "./documents/kinds";
import { provideReadOnlyDocuments } from "./documents/readOnly";
import type { DocumentQuery } from "./protocol";
import { PREVIEW } from "./results/navigation";
import type { Target } from "./results/nodes";
import { Results } from "./results/results";
import { Tree } from "./results/tree";
import { Server } from "./server/server";
import { createStatusBarItem, showStatus } from "./server/status";
import { Installation } from "./setup/installation";
import { Installer } from "./setup/installer";

let running: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const log = vscode.window.createOutputChannel("Beryllium", { log: true });
  const installation = new Installation(
    context.asAbsolutePath("dist/server"),
    path.join(context.globalStorageUri.fsPath, "server"),
  );
  const installer = new Installer(installation, log);
  const server = (running = new Server(installer, log));
  const results = new Results(server);
  const algorithms = new Tree("beryllium.algorithms");

  context.subscriptions.push(
    log,
    results,
    algorithms,
    createStatusBarItem(server, installer),
    provideReadOnlyDocuments(),
    provideActions(),
    command("beryllium.find", (place?: DocumentQuery) => findSelection(server, results, place)),
    command("beryllium.findFromDocument", (file?: unknown) => findFromDocument(server, results, file)),
    command("beryllium.findFromClipboard", () => findClipboard(server, results)),
    command("beryllium.findFromCatalog", () => findFromCatalog(server, results)),
    command("beryllium.whichAlgorithm", (place?: DocumentQuery) =>
      whichAlgorithm(server, results.highlights, place),
    ),
    command("beryllium.convertBeside", (place?: DocumentQuery) => convertBeside(server, place)),
    command("beryllium.convertInPlace", (place?: DocumentQuery) => convertInPlace(server, place)),
    command("beryllium.scanWorkspace", () => scanWorkspace(server, algorithms)),
    command("beryllium.openResult", (target: Target) => results.open(target, PREVIEW)),
    command("beryllium.clearResults", () => results.clear()),
    command("beryllium.showStatus", () => showStatus(server)),
    command("beryllium.rebuildIndex", () => server.run("rebuild", undefined)),
    command("beryllium.restart", () => server.restart()),
    command("beryllium.installServer", () => server.install()),
    command("beryllium.openSample", () => openSample(context)),
    command("beryllium.showLog", () => log.show()),
    ...manage(server),
  );
  void continueSample(context);
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}

/** Starts the server for the first document that needs it, and keeps a started one in step with the window. */
function manage(server: Server): vscode.Disposable[] {
  const startFor = (document: vscode.TextDocument) => {
    if (document.languageId === "pcode") {
      void server.start();
    } else if (!server.used && wantsLenses(document)) {
      void server.startQuietly();
    }
  };
  const restartIfUsed = () => server.used && server.restart();
  vscode.workspace.textDocuments.forEach(startFor);
  return [
    vscode.workspace.onDidOpenTextDocument(startFor),
    vscode.workspace.onDidGrantWorkspaceTrust(restartIfUsed),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("beryllium.serverPath")) {
        await restartIfUsed();
      } else if (change.affectsConfiguration("beryllium")) {
        await server.sendSettings();
      }
    }),
  ];
}

function wantsLenses(document: vscode.TextDocument): boolean {
  const enabled = vscode.workspace.getConfiguration("beryllium").get<boolean>("documentLenses", true);
  return enabled && vscode.languages.match(DOCUMENTS, document) > 0 && plainlyHasListing(document);
}
