/** Builds the language client. */

import { randomUUID } from "node:crypto";
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import * as vscode from "vscode";
import * as lsp from "vscode-languageclient/node";
import { DOCUMENTS, SOURCES } from "../documents/kinds";
import type { DocumentQuery } from "../protocol";
import { plainText } from "../wording";
import { chosenSettings } from "./settings";

/** The server's own pickers, which its lenses name, and the richer commands that replace them. */
const PICKERS: Record<string, string | undefined> = {
  "beryllium.showImplementations": "beryllium.find",
  "beryllium.showAlgorithm": "beryllium.whichAlgorithm",
};

class Client extends lsp.LanguageClient {
  /** The extension has its own code actions, and VS Code drops a Ctrl+. when a provider of them is added. */
  override registerFeature(feature: lsp.StaticFeature | lsp.DynamicFeature<unknown>): void {
    if (!("registrationType" in feature && feature.registrationType.method === "textDocument/codeAction")) {
      super.registerFeature(feature);
    }
  }

  /** Leaves a failure to start to its caller, in place of the library's three notifications. */
  override error(message: string, data?: unknown, notify?: boolean | "force"): void {
    super.error(message, data, this.isRunning() && notify);
  }
}

export function createClient(program: string, cwd: string, log: vscode.LogOutputChannel): lsp.LanguageClient {
  const client = new Client(
    "beryllium",
    "Beryllium",
    { command: program, args: ["--stdio"], options: { cwd } },
    {
      documentSelector: [{ language: "pcode" }],
      outputChannel: log,
      revealOutputChannelOn: lsp.RevealOutputChannelOn.Never,
      initializationOptions: () => ({ trusted: vscode.workspace.isTrusted, statusNotifications: true }),
      initializationFailedHandler: () => false,
      middleware,
      stdioOptions: { stdout: copyToLog, stderr: copyToLog },
    },
  );
  client.registerFeature(otherDocuments(client));
  client.registerFeature(lensesKeptCurrent(client));
  client.onNotification(lsp.ShowMessageNotification.type, showMessage);
  return client;
}

const middleware: lsp.Middleware = {
  executeCommand(command, args: DocumentQuery[], next): unknown {
    const replacement = PICKERS[command];
    return replacement ? vscode.commands.executeCommand(replacement, ...args) : next(command, args);
  },
  // The status bar item shows indexing already.
  handleWorkDoneProgress(token, progress, next) {
    if (progress.kind === "end") {
      next(token, progress);
    }
  },
  workspace: { configuration: ({ items }) => items.map(chosenSettings) },
};

/**
 * Source files are only synchronised, and documents also get what a listing needs. With them in the
 * client's selector, Beryllium would compete with their own formatters and outlines.
 */
function otherDocuments(client: lsp.LanguageClient): lsp.StaticFeature {
  const on = <Options>(documentSelector: lsp.DocumentSelector, options: Options) => ({
    id: randomUUID(),
    registerOptions: { ...options, documentSelector },
  });
  return {
    initialize() {
      const all = [...SOURCES, ...DOCUMENTS];
      const syncKind = lsp.TextDocumentSyncKind.Incremental;
      client.getFeature(lsp.DidOpenTextDocumentNotification.method).register(on(all, {}));
      client.getFeature(lsp.DidChangeTextDocumentNotification.method).register(on(all, { syncKind }));
      client.getFeature(lsp.DidSaveTextDocumentNotification.method).register(on(all, {}));
      client.getFeature(lsp.DidCloseTextDocumentNotification.method).register(on(all, {}));
      client.getFeature(lsp.CodeLensRequest.method).register(on(DOCUMENTS, { resolveProvider: true }));
      client.getFeature(lsp.HoverRequest.method).register(on(DOCUMENTS, {}));
      client.getFeature(lsp.ImplementationRequest.method).register(on(DOCUMENTS, {}));
    },
    fillClientCapabilities: () => undefined,
    getState: () => ({ kind: "static" }),
    clear: () => undefined,
  };
}

/** VS Code drops a pending refresh of an editor's lenses when it loses the focus, as to a match that opens. */
function lensesKeptCurrent(client: lsp.LanguageClient): lsp.StaticFeature {
  let listener: vscode.Disposable | undefined;
  const refresh = (active: vscode.TextEditor | undefined) => {
    const lenses = client.getFeature(lsp.CodeLensRequest.method);
    for (const { document } of vscode.window.visibleTextEditors.filter((editor) => editor !== active)) {
      lenses.getProvider(document)?.onDidChangeCodeLensEmitter.fire();
    }
  };
  return {
    initialize: () => (listener = vscode.window.onDidChangeActiveTextEditor(refresh)),
    fillClientCapabilities: () => undefined,
    getState: () => ({ kind: "static" }),
    clear: () => void listener?.dispose(),
  };
}

/** The server logs to stderr, which by default would all be labelled as errors. */
function copyToLog(input: Readable, log: vscode.LogOutputChannel): void {
  createInterface({ input }).on("line", (line) => log.info(line));
}

function showMessage({ type, message }: lsp.ShowMessageParams): void {
  if (type === lsp.MessageType.Error) {
    void vscode.window.showErrorMessage(plainText(message));
  } else if (type === lsp.MessageType.Warning) {
    void vscode.window.showWarningMessage(plainText(message));
  } else {
    void vscode.window.showInformationMessage(plainText(message));
  }
}
