/** What the server's commands take and return; see docs/server.md. Fields named `line` count from 1. */

import type { Location, Range } from "vscode-languageclient";

export type Confidence = "strong" | "likely" | "weak";
export type Verdict = "implemented" | "probable" | "unsure" | "absent";
export type StepStatus = "same" | "corresponds" | "differs" | "missing" | "accepted" | "unlocated";

export interface DocumentQuery {
  uri: string;
  range?: Range;
  line?: number;
  page?: number;
  block?: number;
  text?: string;
}

export type Query = DocumentQuery | { text: string } | { algorithm: string };

/** In a notebook, `range` lies within `cell`, which counts all cells from 1. */
export interface Place extends Location {
  path: string;
  cell?: number | null;
}

export interface Fragment extends Place {
  start_line: number;
  end_line: number;
}

/** A step of the query. One that spans several statements has a row for each. */
export interface Step extends Partial<Place> {
  query_line: number;
  display: string;
  status: StepStatus;
  text?: string;
  message?: string;
  /** The tokens that differ, in the listing and in the code. */
  expected?: string;
  found?: string;
}

export interface Match extends Fragment {
  symbol: string;
  score: number;
  confidence: Confidence;
  verdict: Verdict;
  reason: string;
  coverage: string;
  opens_at: Range;
  fragments: Fragment[];
  step_map: Step[];
  variables: Record<string, string>;
}

export interface Answer {
  title: string;
  verdict: Verdict;
  headline: string;
  notes: string[];
  provisional: boolean;
  /** How many of the matches are worth opening. The rest are only near. */
  shown: number;
  matches: Match[];
  algorithm?: string | null;
  query_uri?: string | null;
  /** The text that query lines count in, when they are not the lines of a file, as in a PDF. */
  query_document?: string | null;
}

export interface Listing {
  title: string;
  label: string;
  start_line: number;
  end_line: number;
  page?: number | null;
  query: DocumentQuery;
}

export interface CatalogEntry {
  id: string;
  name: string;
  aliases: string[];
  category: string;
  complexity: string;
  summary: string;
  uri: string;
}

export interface Finding {
  algorithm: string;
  name: string;
  category: string;
  uri: string;
  matches: Match[];
}

export interface Identification {
  match: Match;
  algorithm: string;
  name: string;
  uri: string;
  score: number;
  confidence: Confidence;
}

export interface Status {
  indexing: boolean;
  done: number;
  total: number;
  files: number;
  procedures: number;
  not_searched_text: string;
}

export interface FullStatus extends Status {
  skipped: { path: string; reason: string }[];
}

export interface Commands {
  search: { argument: Query & { wait?: boolean }; result: Answer };
  listings: { argument: DocumentQuery; result: Listing[] };
  pcode: { argument: DocumentQuery; result: { text: string } };
  convert: { argument: DocumentQuery; result: unknown };
  catalog: { argument: undefined; result: CatalogEntry[] };
  scan: { argument: undefined; result: Finding[] };
  identify: { argument: DocumentQuery; result: Identification[] };
  status: { argument: undefined; result: FullStatus };
  rebuild: { argument: undefined; result: FullStatus };
}

export function isLocated(step: Step): step is Step & Place {
  return Boolean(step.uri);
}

export function isConfident(result: { confidence: Confidence }): boolean {
  return result.confidence !== "weak";
}
