/** The server's life: started on first use, restarted one request at a time. */

import * as vscode from "vscode";
import * as lsp from "vscode-languageclient/node";
import type { Commands, Status } from "../protocol";
import { findServer, NoServer } from "../setup/discovery";
import type { Installer } from "../setup/installer";
import { offerRemedy } from "../setup/remedies";
import { createClient } from "./client";
import { chosenSettings } from "./settings";

export type ServerState = Status | "unused" | "starting" | "stopped";

type Launched = lsp.LanguageClient | NoServer;

export class Server {
  private readonly stateChanged = new vscode.EventEmitter<ServerState>();
  readonly onDidChangeState = this.stateChanged.event;

  /** Settles when the last start or stop has, and never waits for the user. Unset until the first start. */
  private launched: Promise<Launched> | undefined;
  private hasAsked = false;

  constructor(
    private readonly installer: Installer,
    private readonly log: vscode.LogOutputChannel,
  ) {}

  get used(): boolean {
    return this.launched !== undefined;
  }

  /** Starts the server if there is one, and says nothing if there is none. */
  async startQuietly(): Promise<void> {
    if ((await (this.launched ??= this.launch())) instanceof NoServer && !this.hasAsked) {
      this.stateChanged.fire("unused");
    }
  }

  /** Starts the server. If there is none, the user is asked once, however many files they open. */
  async start(): Promise<void> {
    const launched = await (this.launched ??= this.launch());
    if (!this.hasAsked) {
      await this.remedied(launched);
    }
  }

  async restart(): Promise<void> {
    await this.remedied(await this.relaunch());
  }

  async install(): Promise<void> {
    if (await this.installer.install()) {
      await this.restart();
    }
  }

  async stop(): Promise<void> {
    await this.dispose(await this.launched);
  }

  async sendSettings(): Promise<void> {
    const client = await this.launched;
    if (isRunning(client)) {
      const settings = { beryllium: chosenSettings() };
      await client.sendNotification(lsp.DidChangeConfigurationNotification.type, { settings });
    }
  }

  /** The running client. When there can be none, that has been shown, so this only cancels. */
  async ready(): Promise<lsp.LanguageClient> {
    const client = await this.remedied(await this.running(), true);
    if (!client) {
      throw new vscode.CancellationError();
    }
    return client;
  }

  async run<Name extends keyof Commands>(
    name: Name,
    argument: Commands[Name]["argument"],
    token?: vscode.CancellationToken,
  ): Promise<Commands[Name]["result"]> {
    const client = await this.ready();
    const parameters = { command: `beryllium.${name}`, arguments: argument ? [argument] : [] };
    return (await client.sendRequest(
      lsp.ExecuteCommandRequest.type,
      parameters,
      token,
    )) as Commands[Name]["result"];
  }

  /** Several callers may find the server stopped at once; only the first starts it. */
  private async running(): Promise<Launched> {
    const seen = this.launched;
    const launched = await seen;
    if (seen !== this.launched) {
      return this.launched ?? this.relaunch();
    }
    return launched instanceof lsp.LanguageClient && !launched.needsStart() ? launched : this.relaunch();
  }

  private async remedied(launched: Launched, isAwaited = false): Promise<lsp.LanguageClient | undefined> {
    while (launched instanceof NoServer) {
      this.hasAsked = true;
      this.stateChanged.fire("stopped");
      if (!(await offerRemedy(launched.message, this.installer, isAwaited))) {
        return undefined;
      }
      launched = await this.running();
    }
    return launched;
  }

  private relaunch(): Promise<Launched> {
    return (this.launched = this.stop().then(() => this.launch()));
  }

  private async launch(): Promise<Launched> {
    this.stateChanged.fire("starting");
    await this.installer.running;
    try {
      return await this.connect(await findServer(this.installer, this.log));
    } catch (error) {
      this.stateChanged.fire("stopped");
      return error instanceof NoServer ? error : new NoServer(String(error));
    }
  }

  private async connect(program: string): Promise<lsp.LanguageClient> {
    // Outside the workspace: an empty entry in PYTHONPATH makes Python run files from its working folder.
    const client = createClient(program, this.installer.installation.folder, this.log);
    client.onNotification("beryllium/status", (status: Status) => this.stateChanged.fire(status));
    client.onDidChangeState(({ newState }) => {
      if (newState !== lsp.State.Running) {
        this.stateChanged.fire(newState === lsp.State.Starting ? "starting" : "stopped");
      }
    });
    try {
      await client.start();
    } catch (error) {
      this.log.error(`${program} did not start.`, error);
      throw new NoServer(`${program} stopped without answering as Beryllium's server does.`);
    }
    if (
      !client.initializeResult?.capabilities.executeCommandProvider?.commands.includes("beryllium.search")
    ) {
      await this.dispose(client);
      throw new NoServer(`${program} is older than this extension, or is not Beryllium's server.`);
    }
    return client;
  }

  private async dispose(client: Launched | undefined): Promise<void> {
    if (client instanceof lsp.LanguageClient) {
      await client
        .dispose()
        .catch((error: unknown) => this.log.warn("The server did not stop cleanly.", error));
    }
  }
}

function isRunning(launched: Launched | undefined): launched is lsp.LanguageClient {
  return launched instanceof lsp.LanguageClient && launched.isRunning();
}
