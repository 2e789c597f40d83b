import { catalogDocument } from "../documents/readOnly";
import { scanNodes } from "../results/nodes";
import type { Tree } from "../results/tree";
import type { Server } from "../server/server";
import { request } from "./running";

export async function scanWorkspace(server: Server, tree: Tree): Promise<void> {
  const findings = await request(server, "Scanning for known algorithms", "scan", undefined);
  const entries = findings.map((finding) => ({ ...finding, uri: catalogDocument(finding.uri) }));
  const message = findings.length ? "" : "No known algorithm was found in this workspace.";
  tree.fill(scanNodes(entries), findings.length ? `${findings.length} found` : "", message);
  await tree.reveal();
}
