import type { Position, Range } from "vscode-languageclient";

/** Where a range lies after an edit. Text typed at either end of a selection joins it. */
export function followEdit(range: Range, edit: { range: Range; text: string }): Range {
  const lines = edit.text.split(/\r\n|\r|\n/);
  const { start, end } = edit.range;
  const newEnd = {
    line: start.line + lines.length - 1,
    character: (lines.length === 1 ? start.character : 0) + (lines.at(-1)?.length ?? 0),
  };
  const shift = ({ line, character }: Position): Position => ({
    line: line - end.line + newEnd.line,
    character: line === end.line ? character - end.character + newEnd.character : character,
  });
  const follow = (position: Position, whenReplaced: Position): Position => {
    if (compare(position, start) < 0) {
      return position;
    }
    return compare(position, end) > 0 ? shift(position) : whenReplaced;
  };
  const isCursor = compare(range.start, range.end) === 0;
  return { start: follow(range.start, isCursor ? newEnd : start), end: follow(range.end, newEnd) };
}

/** The same for a line, counted from 1. */
export function followLine(line: number, edit: { range: Range; text: string }): number {
  const start = { line: line - 1, character: 0 };
  return followEdit({ start, end: start }, edit).start.line + 1;
}

function compare(a: Position, b: Position): number {
  return a.line - b.line || a.character - b.character;
}
