/** The last search and its matches, kept current as the code and the pseudo code change. */

import * as vscode from "vscode";
import type { Answer, Match, Query } from "../protocol";
import type { Server } from "../server/server";
import { summary } from "../wording";
import { followEdit, followLine } from "./edits";
import { Highlights } from "./highlights";
import { type Opening, openTarget, shows } from "./navigation";
import { searchNodes, type Target } from "./nodes";
import { Tree } from "./tree";

/** Long enough that typing does not search on every key. */
const REFRESH_DELAY_MS = 400;

export interface Search {
  title: string;
  query: Query;
  /** The URI of the document that shows the query. */
  pseudoCode: string;
}

export class Results implements vscode.Disposable {
  readonly highlights = new Highlights();
  private readonly tree = new Tree("beryllium.matches");
  private readonly listeners: vscode.Disposable[];
  private search: Search | undefined;
  private stale = false;
  private timer: NodeJS.Timeout | undefined;
  private refreshing: vscode.CancellationTokenSource | undefined;

  constructor(private readonly server: Server) {
    this.listeners = [
      server.onDidChangeState((state) => {
        if (typeof state === "object" && !state.indexing) {
          this.markStale();
        }
      }),
      vscode.workspace.onDidChangeTextDocument((event) => this.followEdits(event)),
      vscode.window.onDidChangeVisibleTextEditors(() => this.refreshSoon()),
      this.tree.view.onDidChangeVisibility(() => this.refreshSoon()),
    ];
  }

  async show(search: Search, answer: Answer): Promise<void> {
    this.clear();
    this.search = search;
    this.list(search, answer);
    await this.tree.reveal();
    // Searching again waits for the index.
    if (answer.provisional) {
      this.markStale();
    }
  }

  async open(target: Target, opening: Opening): Promise<void> {
    await openTarget(target, opening);
    this.highlights.show(target);
  }

  clear(): void {
    this.refreshing?.cancel();
    this.search = undefined;
    this.stale = false;
    this.tree.fill([]);
    this.highlights.show(undefined);
  }

  dispose(): void {
    clearTimeout(this.timer);
    vscode.Disposable.from(this.highlights, this.tree, ...this.listeners).dispose();
  }

  private list({ title, pseudoCode }: Search, answer: Answer): void {
    this.tree.fill(searchNodes(pseudoCode, answer), title, summary(answer));
  }

  private followEdits({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    if (!contentChanges.length) {
      return;
    }
    // Highlights from a scan or an identification are not searched again, so an edit ends them.
    if (
      this.highlights.comparison?.pseudoCode !== this.search?.pseudoCode &&
      this.highlights.marks(document)
    ) {
      this.highlights.show(undefined);
    }
    const query = this.search?.query;
    if (query && "uri" in query && shows({ document }, query)) {
      query.text = document.getText();
      query.range &&= contentChanges.reduce(followEdit, query.range);
      query.line &&= contentChanges.reduce(followLine, query.line);
      this.markStale();
    }
  }

  private markStale(): void {
    this.stale = true;
    this.refreshSoon();
  }

  /** Results that nobody is looking at stay stale, so an old search costs nothing. */
  private refreshSoon(): void {
    clearTimeout(this.timer);
    const { search } = this;
    if (search && this.stale && (this.tree.view.visible || this.highlights.visible)) {
      this.timer = setTimeout(() => void this.refresh(search), REFRESH_DELAY_MS);
    }
  }

  private async refresh(search: Search): Promise<void> {
    if (search !== this.search) {
      return;
    }
    this.stale = false;
    this.refreshing?.cancel();
    const { token } = (this.refreshing = new vscode.CancellationTokenSource());
    try {
      const answer = await this.server.run("search", search.query, token);
      if (!token.isCancellationRequested) {
        this.list(search, answer);
        this.moveHighlights(search, answer.matches);
      }
    } catch (error) {
      if (!token.isCancellationRequested) {
        this.tree.fill([], search.title, error instanceof Error ? error.message : String(error));
      }
    }
  }

  private moveHighlights({ pseudoCode }: Search, matches: Match[]): void {
    const shown = this.highlights.comparison;
    if (shown?.pseudoCode === pseudoCode) {
      const distance = (match: Match) => Math.abs(match.start_line - shown.match.start_line);
      const [match] = matches
        .filter(({ uri, symbol }) => uri === shown.match.uri && symbol === shown.match.symbol)
        .sort((a, b) => distance(a) - distance(b));
      this.highlights.show(match && { pseudoCode, match });
    }
  }
}
