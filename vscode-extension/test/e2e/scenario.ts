/**
 * Tests share one window, because starting VS Code costs more than most tests. Each leaves it as it found it.
 * After a failure its state is unknown, so the next test gets a new one.
 */

import { cpSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import * as path from "node:path";
import { after, test } from "node:test";
import { User } from "./user";
import { Workbench } from "./workbench";

export class Project {
  readonly folder: string;
  private readonly added: string[] = [];

  constructor(readonly workbench: Workbench) {
    this.folder = path.join(workbench.home, "my project");
    cpSync("../tests/editors/project", this.folder, { recursive: true });
    mkdirSync(this.at(".vscode"));
    this.configure({});
  }

  at(name: string): string {
    return path.join(this.folder, name);
  }

  /** Adds a file until the test ends. */
  add(name: string, content: string | Buffer, mode?: number): string {
    mkdirSync(path.dirname(this.at(name)), { recursive: true });
    writeFileSync(this.at(name), content, { mode });
    this.added.push(name);
    return this.at(name);
  }

  configure(settings: object): void {
    writeFileSync(this.at(".vscode/settings.json"), JSON.stringify(settings));
  }

  restore(): void {
    this.added.splice(0).forEach((name) => rmSync(this.at(name)));
  }
}

let window: { user: User; project: Project } | undefined;
let workbench: Workbench | undefined;

async function closeWindow(): Promise<void> {
  await workbench?.close();
  window = workbench = undefined;
}

after(closeWindow);

export function scenario(name: string, body: (user: User, project: Project) => Promise<void>): void {
  test(name, async () => {
    try {
      if (!window) {
        const project = new Project((workbench = new Workbench()));
        window = { project, user: new User(await workbench.open(project.folder)) };
      }
      const { user, project } = window;
      await user.watched(name, async () => {
        await body(user, project);
        await user.run("Beryllium: Clear Results");
        await user.closeEditors();
      });
      project.restore();
    } catch (error) {
      await closeWindow();
      throw error;
    }
  });
}

/** Settings such as the server's path count only in a trusted workspace. */
export async function trust(user: User): Promise<void> {
  const restricted = user.status("Restricted Mode");
  if (await restricted.count()) {
    await restricted.click();
    await user.page
      .getByRole("button", { name: /^Trust\b/ })
      .first()
      .click();
    await restricted.waitFor({ state: "detached" });
  }
}
