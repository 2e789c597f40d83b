"""A real Neovim with the plugin, driven by key presses."""

import contextlib
import re
from pathlib import Path

import pynvim

from tests.editors.programs import PATIENCE_SECONDS, REPOSITORY, eventually

PLUGIN = REPOSITORY / "nvim"
VERDICT = "Implemented here|Probably here|Unsure|Nothing close"

CONFIGURATION = """
vim.lsp.enable('beryllium')
messages, deprecations = {}, {}
vim.notify = function(message) table.insert(messages, message) end
vim.ui.select = function(items, options, on_choice)
  picker = {
    prompt = options.prompt,
    labels = vim.tbl_map(options.format_item, items),
  }
  choose = function(position) on_choice(items[position], position) end
end
-- Deprecations would reach users as warnings.
vim.deprecate = function(name) table.insert(deprecations, name) end

-- The lenses as drawn, not as received.
function lenses(buffer)
  vim.cmd('redraw!')
  local marks = vim.api.nvim_buf_get_extmarks(buffer, -1, 0, -1, { details = true })
  return vim.inspect(vim.tbl_map(function(mark) return mark[4].virt_lines or mark[4].virt_text end, marks))
end
"""


class Neovim:
    def __init__(self, program, folder):
        self.folder = folder
        arguments = ["--clean", "--embed", "--headless", "-n", "--cmd", f"set runtimepath^={PLUGIN}"]
        self.nvim = pynvim.attach("child", argv=[program, *arguments])
        self.nvim.chdir(str(folder))
        self.nvim.exec_lua(CONFIGURATION)

    def press(self, keys):
        self.nvim.feedkeys(self.nvim.replace_termcodes(keys), "tx", False)

    def lua(self, expression):
        return self.nvim.exec_lua(f"return {expression}")

    def wait_for(self, expression, seconds=PATIENCE_SECONDS):
        """The value of a Lua expression, once it is true."""
        return eventually(
            lambda: self.lua(expression), lambda: f"never true: {expression}; {self.lua('messages')}", seconds
        )

    def open_attached(self, path):
        """Opens a file and waits until its lens gives a verdict, which shows that the index is ready."""
        self.press(f":edit {path}<CR>")
        eventually(lambda: re.search(VERDICT, self.lua("lenses(0)")), lambda: self.lua("lenses(0)"))

    def search(self, keys):
        """Presses keys and returns the verdict, once it is final."""
        self.run(keys)
        eventually(lambda: re.search(VERDICT, str(self.lua("messages"))), lambda: self.lua("messages"))
        self.wait_for("not vim.inspect(vim.fn.getqflist()):find('Provisional')")
        return self.nvim.funcs.getqflist({"title": 0})["title"].removeprefix("Beryllium: ")

    def steps(self):
        """The current match's steps, with their lines."""
        self.press(":BerylliumSteps<CR>")
        return {item["text"]: item["lnum"] for item in self.nvim.funcs.getloclist(0)}

    def run(self, keys):
        """Presses keys and returns the message that Beryllium ends with."""
        self.nvim.exec_lua("messages = {}")
        self.press(keys)
        return self.wait_for("messages[1]")

    def pick(self, keys):
        self.nvim.exec_lua("picker = nil")
        self.press(keys)
        return self.wait_for("picker")

    def choose(self, picker, label):
        position = next(n for n, text in enumerate(picker["labels"], 1) if label in text.lower())
        self.nvim.exec_lua(f"messages = {{}}; choose({position})")

    def quickfix(self):
        return [item["text"] for item in self.nvim.funcs.getqflist()]

    def cursor(self):
        """The current file's name and the text of the current line."""
        return Path(self.nvim.current.buffer.name).name, self.nvim.current.line.strip()

    def close(self):
        with contextlib.suppress(EOFError):  # Neovim leaves without answering
            self.nvim.command("qall!")
        self.nvim.close()
