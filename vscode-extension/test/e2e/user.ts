/** What a person does in the workbench, and where they look. Every step waits for its effect. */

import * as path from "node:path";
import type { Locator, Page } from "playwright-core";

type Text = string | RegExp;

export class User {
  constructor(readonly page: Page) {}

  async press(...keys: string[]): Promise<void> {
    for (const key of keys) {
      await this.page.keyboard.press(key);
    }
  }

  async run(command: string): Promise<void> {
    await this.quickOpen(`>${command}`, command);
  }

  async open(name: string): Promise<void> {
    await this.quickOpen(name, name);
    await this.activeTab(name).waitFor();
    await this.page.locator(`.monaco-editor.focused[data-uri$="${name}"] .view-line`).first().waitFor();
  }

  /** Filters the open quick pick, and takes the item. */
  async choose(typed: string, label: Text): Promise<void> {
    await this.page.locator(".quick-input-box input").fill(typed);
    await this.choices().locator(".label-name").filter({ hasText: label }).first().click();
  }

  /** Takes the picker's choice. Its preview is an active tab too, but the focus has yet to move then. */
  async accept(file: string): Promise<void> {
    await this.press("Enter");
    await this.activeTab(file).and(this.page.locator(':not([aria-label*=", preview"])')).waitFor();
  }

  async closeEditors(): Promise<void> {
    await this.run("View: Close All Editor Groups");
    await this.page.locator(".tabs-container .tab").first().waitFor({ state: "detached" });
  }

  async clickLine(file: string, text: string): Promise<void> {
    await this.line(file, text).click({ position: { x: 4, y: 8 } });
  }

  /**
   * Presses Ctrl+. once, when the cursor has come to rest. 250 ms after a move, and at times 500 ms after that,
   * VS Code cancels any request for actions. The page's timers fire in order, however busy the machine is.
   */
  async askForActions(): Promise<Locator> {
    for (const delay of [260, 510]) {
      await this.page.evaluate((ms) => new Promise((resolve) => setTimeout(resolve, ms)), delay);
    }
    await this.press("Control+.");
    const actions = this.page.locator(".action-widget .monaco-list-row.action");
    await actions.first().waitFor();
    return actions;
  }

  async takeAction(title: string): Promise<void> {
    const action = (await this.askForActions()).filter({ hasText: title });
    await action.hover({ force: true }); // the menu ignores clicks until the mouse has moved
    await action.click();
  }

  /** Answers the dialog that asks for a file. */
  async pickFile(title: string, file: string): Promise<void> {
    await this.pickerTitle(title).waitFor();
    await this.choices().first().waitFor();
    await this.page.locator(".quick-input-box input").fill(file);
    await this.choices()
      .filter({ hasText: path.basename(file) })
      .first()
      .click();
  }

  async answer(button: string): Promise<void> {
    await this.page
      .locator(".notification-list-item-buttons-container")
      .getByRole("button", { name: button })
      .click();
  }

  lens(text: Text): Locator {
    return this.page.locator(".codelens-decoration a", { hasText: text }).first();
  }

  choices(): Locator {
    return this.page.locator(".quick-input-widget:visible .monaco-list-row");
  }

  pickerTitle(text: Text): Locator {
    return this.page.locator(".quick-input-title:visible", { hasText: text });
  }

  activeTab(name: string): Locator {
    return this.page.locator(".editor-group-container.active .tab.active", { hasText: name });
  }

  editor(file: string): Locator {
    return this.page.locator(`.editor-instance > .monaco-editor[data-uri*="${file}"]`);
  }

  line(file: string, text: string): Locator {
    return this.editor(file).locator(".view-line", { hasText: text }).first();
  }

  row(text: Text): Locator {
    return this.page.locator(".sidebar .monaco-list-row", { hasText: text }).first();
  }

  status(text: Text): Locator {
    return this.page.locator(".statusbar-item", { hasText: text }).first();
  }

  notification(text: Text): Locator {
    return this.page.locator(".notification-list-item-message", { hasText: text }).first();
  }

  /** Waits for the note that a highlight draws after a line. Notes are CSS content, not text. */
  async seeNote(file: string, line: string, note: string): Promise<void> {
    await this.page.waitForFunction(
      (wanted) =>
        [...document.querySelectorAll(`.monaco-editor[data-uri*="${wanted.file}"] .view-line`)]
          .filter((element) => element.textContent.replace(/\s/g, " ").includes(wanted.line))
          .flatMap((element) => [...element.querySelectorAll("span")])
          .some((span) => getComputedStyle(span, "::after").content.includes(wanted.note)),
      { file, line, note },
    );
  }

  /** Keeps a picture of the window when `body` fails. */
  async watched(name: string, body: () => Promise<void>): Promise<void> {
    try {
      await body();
    } catch (error) {
      await this.page
        .screenshot({ path: `dist/failures/${name.replace(/\W+/g, "-")}.png` })
        .catch(() => undefined);
      throw error;
    }
  }

  /** Saves the view in both themes, when SCREENSHOTS names a folder. */
  async photograph(name: string): Promise<void> {
    const folder = process.env.SCREENSHOTS;
    if (folder) {
      for (const [colorScheme, theme] of [
        ["light", "vs"],
        ["dark", "vs-dark"],
      ] as const) {
        await this.page.emulateMedia({ colorScheme });
        await this.page.locator(`.monaco-workbench.${theme}`).waitFor();
        await this.page.screenshot({
          path: path.join(folder, `${name}-${colorScheme}.png`),
          animations: "disabled",
        });
      }
    }
  }

  private async quickOpen(typed: string, label: string): Promise<void> {
    await this.press("F1");
    await this.choose(typed, label);
  }
}
