/** How each status of a step looks, in the tree and beside the text. */

import { isLocated, type Match, type Step, type StepStatus } from "../protocol";
import { stepPlace } from "../wording";

interface Look {
  sign: string;
  word: string;
  icon: string;
  color: string;
  background?: string;
}

const QUIET = "descriptionForeground";

export const LOOKS: Record<StepStatus, Look> = {
  same: {
    sign: "✓",
    word: "same",
    icon: "check",
    color: "charts.green",
    background: "beryllium.matchedStepBackground",
  },
  corresponds: {
    sign: "↔",
    word: "corresponds",
    icon: "arrow-both",
    color: QUIET,
    background: "beryllium.correspondingStepBackground",
  },
  differs: {
    sign: "≠",
    word: "differs",
    icon: "error",
    color: "editorError.foreground",
    background: "beryllium.differingStepBackground",
  },
  missing: {
    sign: "!",
    word: "missing",
    icon: "warning",
    color: "editorWarning.foreground",
    background: "beryllium.missingStepBackground",
  },
  accepted: {
    sign: "≠",
    word: "accepted",
    icon: "comment",
    color: QUIET,
    background: "beryllium.correspondingStepBackground",
  },
  unlocated: { sign: "", word: "not located", icon: "dash", color: QUIET },
};

/** What became of a step: "line 11", "line 12: the listing adds, the code subtracts", "missing". */
export function outcome(match: Match, step: Step): string {
  const { word } = LOOKS[step.status];
  if (!isLocated(step)) {
    return word;
  }
  const accepted = step.status === "accepted" ? ` (${word})` : "";
  return stepPlace(match, step) + (step.message ? `: ${step.message}` : "") + accepted;
}
