/** Marks each step with its status, while pseudo code and its match are both on screen. */

import * as vscode from "vscode";
import { renamings } from "../wording";
import { codeMarks, columnOf, listingMarks, type Mark } from "./marks";
import { editorsOf, shows } from "./navigation";
import type { Comparison } from "./nodes";
import { LOOKS } from "./statuses";

export class Highlights implements vscode.Disposable {
  private readonly lines = Object.entries(LOOKS).map(([status, { color, background }]) => ({
    status,
    type: lineDecoration(color, background),
  }));
  private readonly variables = lineDecoration("descriptionForeground");
  private readonly tokens = vscode.window.createTextEditorDecorationType({
    outline: "1px solid",
    outlineColor: new vscode.ThemeColor("editorError.foreground"),
    fontWeight: "bold",
  });
  private readonly listener = vscode.window.onDidChangeVisibleTextEditors(() => this.paint());
  private shown: Comparison | undefined;

  get comparison(): Comparison | undefined {
    return this.shown;
  }

  get visible(): boolean {
    const onScreen = (place: { uri: string }) => editorsOf(place).length > 0;
    return (
      this.shown !== undefined &&
      onScreen({ uri: this.shown.pseudoCode }) &&
      this.shown.match.fragments.some(onScreen)
    );
  }

  marks(document: vscode.TextDocument): boolean {
    const places = this.shown ? [{ uri: this.shown.pseudoCode }, ...this.shown.match.fragments] : [];
    return places.some((place) => shows({ document }, place));
  }

  show(comparison: Comparison | undefined): void {
    this.shown = comparison;
    this.paint();
  }

  dispose(): void {
    const lines = this.lines.map(({ type }) => type);
    vscode.Disposable.from(...lines, this.variables, this.tokens, this.listener).dispose();
  }

  private paint(): void {
    const comparison = this.visible ? this.shown : undefined;
    for (const editor of vscode.window.visibleTextEditors) {
      const { document } = editor;
      const marks = comparison ? marksIn(editor, comparison) : [];
      for (const { status, type } of this.lines) {
        const notes = marks.filter((mark) => mark.status === status).map((mark) => noted(document, mark));
        editor.setDecorations(type, notes);
      }
      editor.setDecorations(
        this.tokens,
        marks.flatMap((mark) => tokenRanges(document, mark)),
      );
      editor.setDecorations(this.variables, comparison ? variableNotes(editor, comparison) : []);
    }
  }
}

function marksIn(editor: vscode.TextEditor, { match, pseudoCode }: Comparison): Mark[] {
  return [
    ...codeMarks(match, (place) => shows(editor, place)),
    ...(shows(editor, { uri: pseudoCode }) ? listingMarks(match) : []),
  ].filter(({ line }) => line < editor.document.lineCount);
}

/** The mapping of variables stands beside the match's first line. */
function variableNotes(editor: vscode.TextEditor, { match }: Comparison): vscode.DecorationOptions[] {
  const { line } = match.range.start;
  const note = renamings(match).join(", ");
  return note && shows(editor, match) && line < editor.document.lineCount
    ? [noted(editor.document, { line, note })]
    : [];
}

function noted(
  document: vscode.TextDocument,
  { line, note }: Pick<Mark, "line" | "note">,
): vscode.DecorationOptions {
  // A note is often cut off by the editor's edge.
  const hoverMessage = new vscode.MarkdownString().appendText(note);
  return {
    range: document.lineAt(line).range,
    hoverMessage,
    renderOptions: { after: { contentText: note } },
  };
}

function tokenRanges(document: vscode.TextDocument, { line, tokens }: Mark): vscode.Range[] {
  return tokens.flatMap((token) => {
    const column = columnOf(token, document.lineAt(line).text);
    return column === undefined ? [] : [new vscode.Range(line, column, line, column + token.length)];
  });
}

function lineDecoration(color: string, background?: string): vscode.TextEditorDecorationType {
  return vscode.window.createTextEditorDecorationType({
    isWholeLine: true,
    rangeBehavior: vscode.DecorationRangeBehavior.ClosedClosed,
    backgroundColor: background && new vscode.ThemeColor(background),
    after: { color: new vscode.ThemeColor(color), fontStyle: "italic", margin: "0 0 0 2em" },
  });
}
