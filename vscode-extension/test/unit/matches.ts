import type { Match, Step, StepStatus } from "../../src/protocol";

export const at = (line: number) => ({
  start: { line: line - 1, character: 0 },
  end: { line: line - 1, character: 0 },
});

export const fragment = (path: string) => ({
  uri: `file:///${path}`,
  range: at(3),
  path,
  start_line: 3,
  end_line: 9,
});

export function match(symbol: string, rest: Partial<Match> = {}): Match {
  const main = fragment("src/a.c");
  const rank = { confidence: "strong", verdict: "implemented", score: 0.5 } as const;
  const explanation = { reason: "", coverage: "", opens_at: at(6), step_map: [], variables: {} };
  return { ...main, symbol, fragments: [main], ...rank, ...explanation, ...rest };
}

export function step(query_line: number, status: StepStatus, line?: number, rest: Partial<Step> = {}): Step {
  const place = line && { uri: "file:///src/a.c", path: "src/a.c", range: at(line) };
  return { query_line, status, display: `step ${query_line}`, ...place, ...rest };
}
