/** The trees' contents, as plain data. */

import { type Answer, type Finding, isLocated, type Match, type Place } from "../protocol";
import { certainty, count, fileName, place, renamings, symbolOf, VERDICT_ICONS } from "../wording";
import { LOOKS, outcome } from "./statuses";

/** A match, and the document that holds the pseudo code it was found for. */
export interface Comparison {
  pseudoCode: string;
  match: Match;
}

export interface Target extends Comparison {
  /** Where the cursor goes in the source. */
  location: Place;
  /** The step to scroll to in the pseudo code. */
  queryLine?: number;
}

export interface TreeNode {
  label: string;
  description?: string;
  tooltip?: string;
  icon?: string;
  color?: string;
  expanded?: boolean;
  children?: TreeNode[];
  target?: Target;
}

/** A match opens at its first matched step, which a long docstring may put far below its first line. */
export function matchTarget(comparison: Comparison): Target {
  const { uri, path, cell, opens_at } = comparison.match;
  return { ...comparison, location: { uri, path, cell, range: opens_at } };
}

export function searchNodes(
  pseudoCode: string,
  { matches, shown }: Pick<Answer, "matches" | "shown">,
): TreeNode[] {
  const nodes = matches.map((match) => matchNode({ pseudoCode, match }));
  const found = nodes.slice(0, shown).map((node, rank) => ({ ...node, expanded: rank === 0 }));
  const nearest = { label: "Nearest code", expanded: !found.length, children: nodes.slice(shown) };
  return nearest.children.length ? [...found, nearest] : found;
}

export function scanNodes(findings: Finding[]): TreeNode[] {
  const categories = [...new Set(findings.map(({ category }) => category))].sort();
  return categories.map((category) => ({
    label: category,
    expanded: true,
    children: findings
      .filter((finding) => finding.category === category)
      .sort((a, b) => a.name.localeCompare(b.name))
      .map(findingNode),
  }));
}

function findingNode({ name, uri, matches }: Finding): TreeNode {
  const [first] = matches;
  const repeated = matches.length > 1;
  return {
    label: name,
    description: repeated ? `implemented ${count(matches.length, "time")}` : first && fileName(first.path),
    icon: repeated ? "copy" : "symbol-method",
    children: matches.map((match) => matchNode({ pseudoCode: uri, match })),
    target: first && matchTarget({ pseudoCode: uri, match: first }),
  };
}

function matchNode(comparison: Comparison): TreeNode {
  const { match } = comparison;
  const parts = match.fragments.slice(1).map((fragment) => ({
    label: `Part in ${fileName(fragment.path)}`,
    description: place(fragment),
    icon: "references",
    target: { ...comparison, location: fragment },
  }));
  const remark = (icon: string, text: string) =>
    text ? [{ label: "", description: text, tooltip: text, icon }] : [];
  return {
    label: symbolOf(match),
    description: place(match),
    tooltip: [symbolOf(match), place(match), certainty(match), match.reason, match.coverage]
      .filter(Boolean)
      .join("\n"),
    icon: VERDICT_ICONS[match.verdict],
    children: [
      ...remark("info", match.reason),
      ...remark("symbol-variable", renamings(match).join(", ")),
      ...stepNodes(comparison),
      ...parts,
    ],
    target: matchTarget(comparison),
  };
}

function stepNodes(comparison: Comparison): TreeNode[] {
  const { match } = comparison;
  return match.step_map.map((step) => {
    const { icon, color, word } = LOOKS[step.status];
    return {
      label: step.display,
      description: outcome(match, step),
      tooltip: [step.display, step.text, step.message ? `${word}: ${step.message}` : word]
        .filter(Boolean)
        .join("\n"),
      icon,
      color,
      target: {
        ...matchTarget(comparison),
        ...(isLocated(step) && { location: step }),
        queryLine: step.query_line,
      },
    };
  });
}
