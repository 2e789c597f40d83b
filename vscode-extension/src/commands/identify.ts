/** "Which algorithm is this?" */

import * as vscode from "vscode";
import { catalogDocument } from "../documents/readOnly";
import { type DocumentQuery, type Identification, isConfident } from "../protocol";
import type { Highlights } from "../results/highlights";
import { beside, editorsOf, KEEP, type Opening, PREVIEW, revealSteps } from "../results/navigation";
import { pickRanked } from "../results/picker";
import type { Server } from "../server/server";
import { certainty, VERDICT_ICONS } from "../wording";
import { placeOf, request } from "./running";

const UNKNOWN = "This function is no algorithm that Beryllium knows.";

export async function whichAlgorithm(
  server: Server,
  highlights: Highlights,
  argument?: DocumentQuery,
): Promise<void> {
  const { query } = await placeOf(argument);
  const entries = await request(server, "Comparing with the catalog", "identify", query);
  if (!entries.length) {
    void vscode.window.showInformationMessage(UNKNOWN);
    return;
  }
  const [source] = editorsOf(query);
  const open = async ({ uri, match }: Identification, opening: Opening) => {
    const entry = catalogDocument(uri);
    const pseudoCode = await vscode.window.showTextDocument(vscode.Uri.parse(entry), {
      ...opening,
      viewColumn: source && beside(source),
    });
    revealSteps(pseudoCode, match);
    highlights.show({ pseudoCode: entry, match });
  };
  const known = entries.filter(isConfident);
  const chosen = await pickRanked({
    title: known.length ? "Which algorithm is this?" : UNKNOWN,
    placeholder: known.length ? "Choose one to open its pseudo code" : "These are the nearest",
    nearest: "nearest algorithms",
    results: [...known, ...entries.filter((entry) => !isConfident(entry))],
    shown: known.length,
    describe: (entry) => ({
      icon: VERDICT_ICONS[entry.match.verdict],
      label: entry.name,
      description: certainty(entry),
    }),
    preview: (entry) => open(entry, PREVIEW),
  });
  if (chosen) {
    await open(chosen, KEEP);
  }
}
