/** Where the `beryllium-lsp` program may be, and what could install it. */

import { accessSync, constants, statSync } from "node:fs";
import { posix, win32 } from "node:path";

const SERVER = "beryllium-lsp";
/** Newest first. The newest of all comes last, because libraries are slow to have builds for it. */
const PYTHON_VERSIONS = ["3.14", "3.13", "3.12", "3.11", "3.15"];
/** An editor started from the desktop often lacks these on PATH. */
const HOMEBREW = ["/opt/homebrew/bin", "/usr/local/bin"];

export interface Surroundings {
  platform: NodeJS.Platform;
  setting: string;
  /** The interpreter or environment folder that the Python extension has selected. */
  python: string | undefined;
  workspaceFolders: string[];
  trusted: boolean;
  home: string;
  variables: Record<string, string | undefined>;
}

export interface Candidate {
  program: string;
  origin: string;
}

/** Every place to look, best first. A setting is the only candidate, so that a wrong one is noticed. */
export function candidates(around: Surroundings): Candidate[] {
  if (around.setting) {
    return fromSetting(around).map((program) => ({ program, origin: "the setting beryllium.serverPath" }));
  }
  const within = (origin: string, folders: string[]) =>
    programs(around, SERVER, folders).map((program) => ({ program, origin }));
  return [
    ...within("the Python environment", environments(around)),
    ...within("PATH", searchPath(around)),
    ...within("the user's programs", userPrograms(around)),
  ];
}

/** Commands that may run a Python 3.11 or later, best first. uv fetches one if need be. */
export function pythonCommands(around: Surroundings): [program: string, ...options: string[]][] {
  const folders = [...searchPath(around), ...userPrograms(around)];
  const named = (name: string, ...options: string[]) =>
    programs(around, name, folders).map((program): [string, ...string[]] => [program, ...options]);
  return [
    ...named("uv", "run", "--no-project", "--python", ">=3.11", "python"),
    ...named("python3"),
    ...named("python"),
    ...PYTHON_VERSIONS.flatMap((version) => [...named(`python${version}`), ...named("py", `-${version}`)]),
    ...programs(around, "python", environments(around)).map((program): [string] => [program]),
  ];
}

export function isRunnable(program: string): boolean {
  try {
    accessSync(program, constants.X_OK);
    return statSync(program).isFile();
  } catch {
    return false;
  }
}

function fromSetting(around: Surroundings): string[] {
  const path = pathsOf(around);
  const named = around.setting.replace(/^"(.*)"$/, "$1").replace(/^~(?=[/\\])/, () => around.home);
  let places = [named];
  if (path.basename(named) === named) {
    places = searchPath(around).map((folder) => path.join(folder, named));
  } else if (!path.isAbsolute(named)) {
    const relative = named.replace(/^\$\{workspaceFolder\}/, ".");
    places = around.trusted ? around.workspaceFolders.map((folder) => path.join(folder, relative)) : [];
  }
  // A Windows shell adds the suffix, so people leave it out.
  return around.platform === "win32"
    ? places.flatMap((place) => (/\.exe$/i.test(place) ? [place] : [`${place}.exe`, place]))
    : places;
}

function environments(around: Surroundings): string[] {
  const { python, workspaceFolders, trusted, variables, platform } = around;
  const path = pathsOf(around);
  const folders = [variables.VIRTUAL_ENV, variables.CONDA_PREFIX].filter((folder) => folder !== undefined);
  // A cloned repository can bring its own environment, and choose the interpreter.
  if (trusted) {
    folders.unshift(
      ...workspaceFolders.flatMap((root) => [".venv", "venv"].map((name) => path.join(root, name))),
    );
    if (python) {
      folders.unshift(python, path.dirname(python), path.dirname(path.dirname(python)));
    }
  }
  const scripts = platform === "win32" ? "Scripts" : "bin";
  return folders.filter((folder) => path.isAbsolute(folder)).map((folder) => path.join(folder, scripts));
}

/** Where uv, pipx and `pip install --user` put programs. */
function userPrograms(around: Surroundings): string[] {
  const { home, platform, variables } = around;
  const path = pathsOf(around);
  const folders = [path.join(home, ".local", "bin")];
  if (platform === "win32") {
    const roaming = variables.APPDATA ?? path.join(home, "AppData", "Roaming");
    folders.push(
      ...PYTHON_VERSIONS.map((version) =>
        path.join(roaming, "Python", `Python${version.replace(".", "")}`, "Scripts"),
      ),
    );
  } else if (platform === "darwin") {
    folders.push(
      ...PYTHON_VERSIONS.map((version) => path.join(home, "Library/Python", version, "bin")),
      ...HOMEBREW,
    );
  }
  return folders;
}

function searchPath(around: Surroundings): string[] {
  const path = pathsOf(around);
  return (around.variables.PATH ?? "").split(path.delimiter).filter((folder) => path.isAbsolute(folder));
}

function programs(around: Surroundings, name: string, folders: string[]): string[] {
  return folders.map((folder) =>
    pathsOf(around).join(folder, around.platform === "win32" ? `${name}.exe` : name),
  );
}

function pathsOf({ platform }: Surroundings): typeof posix {
  return platform === "win32" ? win32 : posix;
}
