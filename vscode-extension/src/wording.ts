/** Text that more than one view shows. The server words the verdict. */

import type { Answer, Confidence, Fragment, Match, Place, Verdict } from "./protocol";

/** No ticks: a tick says that a step is the same, which a good match does not promise. */
export const VERDICT_ICONS: Record<Verdict, string> = {
  implemented: "circle-large-filled",
  probable: "color-mode",
  unsure: "question",
  absent: "circle-large-outline",
};

/** Keeps `$(icon)` and `[label](link)` in a user's text literal, by a zero-width space before the bracket. */
export function plainText(text: string): string {
  return text.replace(/([$\]])\(/g, "$1\u200b(");
}

export function count(amount: number, noun: string): string {
  return `${amount.toLocaleString("en")} ${noun}${amount === 1 ? "" : "s"}`;
}

export function fileName(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

export function symbolOf(match: Match): string {
  return match.symbol || "top-level code";
}

export function place({ path, cell, start_line, end_line }: Fragment): string {
  if (cell) {
    return `${path}, cell ${cell}`;
  }
  return start_line === end_line ? `${path}:${start_line}` : `${path}:${start_line}–${end_line}`;
}

/** Where a step is, leaving out what it shares with its match. */
export function stepPlace(match: Match, step: Place): string {
  const line = step.range.start.line + 1;
  const cell = step.cell ? `cell ${step.cell}, ` : "";
  if (step.path === match.path) {
    return `${step.cell === match.cell ? "" : cell}line ${line}`;
  }
  return cell ? `${fileName(step.path)}, ${cell}line ${line}` : `${fileName(step.path)}:${line}`;
}

/** The verdict and its notes, as running text. */
export function summary({ headline, notes }: Answer): string {
  return notes.length ? [`${headline}.`, ...notes].join(" ") : headline;
}

export function certainty({ confidence, score }: { confidence: Confidence; score: number }): string {
  return `${confidence} ${Math.round(score * 100)}%`;
}

/** The listing's variables that the code calls something else. */
export function renamings(match: Match): string[] {
  return Object.entries(match.variables)
    .filter(([listed, coded]) => listed !== coded)
    .map(([listed, coded]) => `${listed} is ${coded}`);
}
