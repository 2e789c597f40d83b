/** Installs the server under a progress notification, one install at a time. */

import * as vscode from "vscode";
import { plainText } from "../wording";
import type { Installation } from "./installation";
import { isRunnable, pythonCommands } from "./locate";
import { surroundings } from "./surroundings";

export class Installer {
  /** Set during an install. It resolves to whether that succeeded. */
  running: Promise<boolean> | undefined;

  private readonly busyChanged = new vscode.EventEmitter<boolean>();
  readonly onDidChangeBusy = this.busyChanged.event;

  constructor(
    readonly installation: Installation,
    private readonly log: vscode.LogOutputChannel,
  ) {}

  /** A failure is shown here. */
  install(): Promise<boolean> {
    const title = `${this.installation.installed() ? "Updating" : "Installing"} Beryllium's server`;
    const options = { title, location: vscode.ProgressLocation.Notification, cancellable: true };
    return (this.running ??= Promise.resolve(
      vscode.window.withProgress(options, (progress, token) => this.run(progress, token)),
    ).finally(() => (this.running = undefined)));
  }

  private async run(
    progress: vscode.Progress<{ message: string }>,
    token: vscode.CancellationToken,
  ): Promise<boolean> {
    const abort = new AbortController();
    token.onCancellationRequested(() => abort.abort());
    this.busyChanged.fire(true);
    try {
      const pythons = pythonCommands(await surroundings(this.log)).filter(([program]) => isRunnable(program));
      await this.installation.install(pythons, {
        step: (message) => progress.report({ message }),
        log: (line) => this.log.info(line),
        signal: abort.signal,
      });
      return true;
    } catch (error) {
      if (!token.isCancellationRequested) {
        void explain(error instanceof Error ? error.message : String(error));
      }
      return false;
    } finally {
      this.busyChanged.fire(false);
    }
  }
}

async function explain(cause: string): Promise<void> {
  const commands = { "Try Again": "beryllium.installServer", "Show Log": "beryllium.showLog" };
  const message = `Beryllium's server was not installed. ${plainText(cause)}`;
  const choice = await vscode.window.showErrorMessage(message, "Try Again", "Show Log");
  if (choice) {
    await vscode.commands.executeCommand(commands[choice]);
  }
}
