/** Makes beryllium.vsix, with the given wheel of the server inside. scripts/release runs this. */

import { createVSIX } from "@vscode/vsce";
import { copyFileSync, mkdirSync, rmSync } from "node:fs";
import * as path from "node:path";
import manifest from "../package.json";

const expected = `beryllium_lsp-${manifest.version}-py3-none-any.whl`;
const wheel = process.argv[2] ?? "";
if (path.basename(wheel) !== expected) {
  console.error(`This version of the extension carries ${expected}, not "${path.basename(wheel)}".`);
  console.error("Give package.json and pyproject.toml one version, and run scripts/release.");
  process.exit(2);
}

rmSync("dist/server", { recursive: true, force: true });
mkdirSync("dist/server");
copyFileSync(wheel, `dist/server/${expected}`);
copyFileSync("../scripts/install_server.py", "dist/server/install_server.py");
copyFileSync("../CHANGELOG.md", "CHANGELOG.md");
void createVSIX({ packagePath: "beryllium.vsix", dependencies: false, allowMissingRepository: true });
