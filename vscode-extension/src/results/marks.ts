/** The marks beside a listing and beside its code, as plain data. Lines count from 0. */

import { isLocated, type Match, type Place, type StepStatus } from "../protocol";
import { LOOKS, outcome } from "./statuses";

export interface Mark {
  line: number;
  status: StepStatus;
  note: string;
  /** What differs from the other side. */
  tokens: string[];
}

/** A line that carries several steps takes the first of these that one has, so a tick covers the whole line. */
const GRAVEST_FIRST: StepStatus[] = ["differs", "missing", "accepted", "corresponds", "unlocated", "same"];

export function listingMarks(match: Match): Mark[] {
  return byLine(
    match.step_map.map((step) => ({
      line: step.query_line - 1,
      status: step.status,
      note: outcome(match, step),
      tokens: step.expected ? [step.expected] : [],
    })),
  );
}

export function codeMarks(match: Match, isHere: (place: Place) => boolean): Mark[] {
  return byLine(
    match.step_map
      .filter(isLocated)
      .filter(isHere)
      .map((step) => ({
        line: step.range.start.line,
        status: step.status,
        note: step.display,
        tokens: step.found ? [step.found] : [],
      })),
  );
}

/** The column of a token that a line holds exactly once. With two, marking either could mislead. */
export function columnOf(token: string, line: string): number | undefined {
  const edge = (character = "") => (/\w/.test(character) ? "\\w" : "[-+*/<>=!&|]");
  const literal = token.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  const places = [
    ...line.matchAll(new RegExp(`(?<!${edge(token[0])})${literal}(?!${edge(token.at(-1))})`, "g")),
  ];
  return places.length === 1 ? places[0]?.index : undefined;
}

function byLine(marks: Mark[]): Mark[] {
  return [...new Set(marks.map(({ line }) => line))].map((line) => {
    const here = marks.filter((mark) => mark.line === line);
    const status = GRAVEST_FIRST.find((grave) => here.some((mark) => mark.status === grave)) ?? "same";
    const notes = [...new Set(here.map(({ note }) => note))].join("; ");
    return {
      line,
      status,
      note: `${LOOKS[status].sign} ${notes}`.trim(),
      tokens: here.flatMap(({ tokens }) => tokens),
    };
  });
}
