"""The set-up lines of docs/editors.md, in the real editors. Of Zed's, only the command is run."""

import json
import os
import re
import subprocess
from string import Template

import pytest

from tests.editors.programs import PATIENCE_SECONDS, documented, eventually, find_program

EMACS_SESSION = r"""
(setq eglot-connect-timeout 600 last-nonmenu-event ?\r) ; as if a key, not the mouse, had been used
(defvar chosen "")
(defvar is-in-command nil)
(defun wait-for (probe)
  (while (not (funcall probe)) (accept-process-output nil 0.3)))
(define-advice jsonrpc-request (:filter-args (arguments) patience)
  (append (seq-take arguments 3) '(:timeout 600)))
(define-advice eglot-execute-command (:around (execute &rest arguments) mark)
  (let ((is-in-command t)) (apply execute arguments)))
(define-advice completing-read (:override (_prompt choices &rest _) first)
  (when is-in-command (princ "the command's time limit runs while the user chooses\n"))
  (setq chosen (car (all-completions "" choices)))
  (princ (format "chose %s\n" chosen))
  chosen)

(find-file "docs/sort.pcode")
(run-hooks 'post-command-hook) ; what eglot-ensure waits for
(wait-for #'eglot-managed-p)
(call-interactively #'eglot-code-actions)
;; Emacs leaves unread what follows an awaited answer, until more comes. In use, Eldoc sees to that.
(wait-for (lambda () (eglot-hover-eldoc-function #'ignore) (string-match-p "tidy" chosen)))

(wait-for (lambda ()
            (switch-to-buffer "sort.pcode")
            (goto-char (point-min))
            (search-forward "key = A")
            (eglot-find-implementation)
            (get-buffer "*xref*")))
(princ (with-current-buffer "*xref*" (buffer-string)))
"""


class Terminal:
    def __init__(self, socket):
        self.command = [find_program("tmux"), "-S", socket, "-u", "-f", os.devnull]

    def tmux(self, *arguments):
        return subprocess.run([*self.command, *arguments], capture_output=True, text=True, check=True).stdout

    def press(self, *keys):
        self.tmux("send-keys", *keys)

    def screen(self):
        return self.tmux("capture-pane", "-p")

    def see(self, pattern):
        eventually(lambda: re.search(pattern, self.screen()), self.screen)


@pytest.fixture
def terminal(tmp_path):
    # Relative, because a socket's path must be short.
    terminal = Terminal("tmux")
    yield terminal
    subprocess.run([*terminal.command, "kill-server"], cwd=tmp_path, capture_output=True)


def test_helix(project, terminal, tmp_path):
    (tmp_path / "config/helix").mkdir(parents=True)
    (tmp_path / "config/helix/languages.toml").write_text(documented("Helix", "toml"))
    helix = [find_program("hx", "helix"), "--log", tmp_path / "helix.log", "docs/paper.tex:8:20"]
    terminal.tmux("new-session", "-d", "-x", "160", "-y", "45", "-c", project, *helix)
    # The server makes its cache once Helix has introduced itself.
    eventually((tmp_path / "cache").exists, terminal.screen)
    terminal.press("Space", "a")
    terminal.see("Find implementations")
    # Helix has no pickers for a server, so the answer is a message.
    terminal.press("Enter")
    terminal.see(r"here: tidy.*scores\.c")

    terminal.press(":open docs/sort.pcode", "Enter")
    terminal.see("INSERTION-SORT")
    terminal.press("3gg", "gi")
    terminal.see(r"src/scores\.c .* 11:")


def test_emacs(project, tmp_path):
    script = tmp_path / "session.el"
    script.write_text("(package-initialize)\n" + documented("Emacs", "elisp") + EMACS_SESSION)
    command = [find_program("emacs"), "--batch", "--load", script]
    session = subprocess.run(
        command, cwd=project, capture_output=True, errors="replace", timeout=2 * PATIENCE_SECONDS
    )
    assert session.returncode == 0, session.stderr
    action, match, file, line = session.stdout.splitlines()
    assert action == "chose Find implementations of this algorithm"
    assert "tidy" in match
    assert file.endswith("scores.c")
    assert re.match(r"11: *int held", line)


def test_the_command_of_zeds_task(project):
    [task] = json.loads(documented("Zed", "json"))
    variables = {"ZED_FILE": str(project / "docs/paper.tex"), "ZED_ROW": "8"}
    variables |= {name: Template(value).substitute(variables) for name, value in task["env"].items()}
    found = subprocess.run(
        task["command"], shell=True, cwd=project, env=os.environ | variables, capture_output=True, text=True
    )
    assert "src/scores.c:9" in found.stdout, found.stderr
