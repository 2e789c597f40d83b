/** Searches for a selection, a listing in a document, the clipboard or a catalog entry. */

import * as vscode from "vscode";
import { catalogDocument, textDocument } from "../documents/readOnly";
import type { Answer, DocumentQuery, Listing, Match } from "../protocol";
import { KEEP, PREVIEW } from "../results/navigation";
import { matchTarget } from "../results/nodes";
import { pickRanked } from "../results/picker";
import type { Results, Search } from "../results/results";
import type { Server } from "../server/server";
import { count, fileName, place, plainText, summary, symbolOf, VERDICT_ICONS } from "../wording";
import { placeOf, request } from "./running";

export async function findSelection(
  server: Server,
  results: Results,
  argument?: DocumentQuery,
): Promise<void> {
  const { document, query } = await placeOf(argument);
  await find(server, results, {
    title: fileName(document.uri.path),
    // The server is sent only some kinds of document, so the text goes along.
    query: { ...query, text: document.getText() },
    pseudoCode: query.uri,
  });
}

/** The explorer's menu passes a file. A view's title passes its selected node, which is ignored. */
export async function findFromDocument(server: Server, results: Results, argument?: unknown): Promise<void> {
  const file = argument instanceof vscode.Uri ? argument : await askForDocument();
  if (!file) {
    return;
  }
  const [uri, name] = [file.toString(), fileName(file.path)];
  const listings = await request(server, "Reading the document", "listings", { uri });
  if (!listings.length) {
    void vscode.window.showInformationMessage(
      `No listing was found in ${plainText(name)}. You can still select or copy its steps, and search for those.`,
    );
    return;
  }
  const listing = listings.length === 1 ? listings[0] : await pickListing(name, listings);
  if (listing) {
    await find(server, results, { title: name, query: listing.query, pseudoCode: uri });
  }
}

export async function findClipboard(server: Server, results: Results): Promise<void> {
  const text = await vscode.env.clipboard.readText();
  if (!text.trim()) {
    throw new Error("The clipboard holds no text. Copy some pseudo code first.");
  }
  const pseudoCode = textDocument("Clipboard.pcode", text);
  await find(server, results, { title: "clipboard", query: { text }, pseudoCode });
}

export async function findFromCatalog(server: Server, results: Results): Promise<void> {
  const entries = await request(server, "Reading the catalog", "catalog", undefined);
  entries.sort((a, b) => a.category.localeCompare(b.category) || a.name.localeCompare(b.name));
  const items = entries.flatMap((entry, position): (vscode.QuickPickItem & { entry?: typeof entry })[] => {
    const item = {
      label: plainText(entry.name),
      description: plainText([entry.complexity, entry.aliases.join(", ")].filter(Boolean).join(" · ")),
      detail: plainText(entry.summary),
      entry,
    };
    const heading = { label: entry.category, kind: vscode.QuickPickItemKind.Separator };
    return entry.category === entries[position - 1]?.category ? [item] : [heading, item];
  });
  const options = { placeHolder: "Which algorithm do you want to find?", matchOnDescription: true };
  const entry = (await vscode.window.showQuickPick(items, options))?.entry;
  if (entry) {
    await find(server, results, {
      title: entry.name,
      query: { algorithm: entry.id },
      pseudoCode: catalogDocument(entry.uri),
    });
  }
}

async function askForDocument(): Promise<vscode.Uri | undefined> {
  const options = { title: "Choose a paper, a standard or any other document", openLabel: "Find Listings" };
  return (await vscode.window.showOpenDialog(options))?.[0];
}

async function pickListing(name: string, listings: Listing[]): Promise<Listing | undefined> {
  const items = listings.map((listing) => ({
    label: plainText([listing.label, listing.title].filter(Boolean).join(": ") || "Untitled"),
    description: listing.page ? `page ${listing.page}` : `lines ${listing.start_line}–${listing.end_line}`,
    listing,
  }));
  const options = {
    title: `${count(items.length, "listing")} in ${name}`,
    placeHolder: "Choose one to find",
  };
  return (await vscode.window.showQuickPick(items, options))?.listing;
}

async function find(server: Server, results: Results, asked: Search): Promise<void> {
  const answer = await request(server, "Finding implementations", "search", { ...asked.query, wait: false });
  const search = { ...asked, title: answer.title || asked.title, pseudoCode: listingOf(asked, answer) };
  await results.show(search, answer);
  if (!answer.matches.length) {
    void vscode.window.showInformationMessage(plainText(summary(answer)));
    return;
  }
  const target = (match: Match) => matchTarget({ pseudoCode: search.pseudoCode, match });
  const chosen = await pickRanked({
    // A dark theme's placeholder is too faint for the only warning.
    title: answer.headline + (answer.provisional ? " (provisional)" : ""),
    placeholder: answer.notes.join(" ") || (answer.shown ? "Choose one to open" : "This is the nearest code"),
    results: answer.matches,
    shown: answer.shown,
    nearest: "nearest code",
    describe: (match) => ({
      icon: VERDICT_ICONS[match.verdict],
      label: symbolOf(match),
      description:
        place(match) +
        (match.fragments.length > 1 ? ` and ${count(match.fragments.length - 1, "other part")}` : ""),
      detail: match.reason || match.coverage,
    }),
    preview: (match) => results.open(target(match), PREVIEW),
  });
  if (chosen) {
    await results.open(target(chosen), KEEP);
  }
}

/** The document that the answer's query lines count in: a PDF's text, or the entry that a selected name stands for. */
function listingOf(asked: Search, { algorithm, query_document, query_uri }: Answer): string {
  if (query_document) {
    return textDocument(`${asked.title}.txt`, query_document);
  }
  return algorithm && query_uri ? catalogDocument(query_uri) : asked.pseudoCode;
}
