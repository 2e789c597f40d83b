"""Set a LaTeX listing in a two-column paper, with pdflatex."""

import re
import subprocess
import tempfile
from pathlib import Path

from beryllium_lsp.pseudocode.containers.latex.scanning import Scanner
from beryllium_lsp.pseudocode.containers.latex.source import Source
from beryllium_lsp.pseudocode.text import lines_of

FILLER = "This sentence only fills the columns, so that the listing has running text around it. " * 30
PACKAGES = "amsmath,amssymb,bm,xcolor,float,mathtools,xspace,listings"
PREAMBLE = rf"\documentclass[twocolumn]{{article}}\usepackage{{{PACKAGES}}}"
COMMAND = re.compile(r"\\[a-zA-Z]+")
DEFINITION = re.compile(r"\\(?:\w*newcommand|def|Declare\w+)\b\W*?(\\[a-zA-Z]+)")
# The packages' own, which a paper only restyles.
KEPT = re.compile(r"\\(?:caption|begin|end|label|item|par|ref|cite|small|\w+size|text\w+|math\w+|[A-Z]\w+)")


def packages_for(listing):
    if "{algorithmic}" not in listing:
        return r"\usepackage[ruled,linesnumbered]{algorithm2e}\providecommand\SetLine{}"
    return r"\usepackage{algorithm,%s}" % (
        "algorithmic" if re.search(r"\\(?:STATE|FOR)\b", listing) else "algpseudocode"
    )


def macros_for(listing, paper):
    """The definitions that the listing needs, from the files under the folder `paper`."""
    scanner = Scanner(None)
    for file in sorted(path for path in paper.rglob("*") if path.suffix in (".tex", ".sty", ".cls")):
        scanner.scan(Source(lines_of(file.read_text(errors="replace"))))
    texts = (definition.chars.replace("\0", "") for definition in scanner.definitions)
    known = {found[1]: text for text in texts if (found := DEFINITION.match(text)) and "@" not in text}
    needed, wanted = {}, COMMAND.findall(listing)
    while wanted:
        if (name := wanted.pop()) in known and name not in needed and not KEPT.fullmatch(name):
            needed[name] = rf"\let{name}\relax " + known[name].replace("renewcommand", "newcommand", 1)
            wanted += COMMAND.findall(known[name])
    return "\n".join(needed.values()) + "\n"


def compiled(listing, paper):
    """The PDF's bytes; None when the listing does not compile by itself."""
    listing = listing.replace("{algorithm2e}", "{algorithm}").replace("{algorithm}[H]", "{algorithm}")
    if r"\begin{algorithm}" not in listing:
        listing = rf"\begin{{algorithm}}{listing}\end{{algorithm}}"
    listing = listing[listing.index(r"\begin{algorithm}") :]
    preamble = PREAMBLE + packages_for(listing) + r"\providecommand\cref[1]{1}" + macros_for(listing, paper)
    body = rf"\begin{{document}}\section{{Filler}}{FILLER}" + f"\n\n{listing}\n\n{FILLER}" + r"\end{document}"
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "paper.tex").write_text(preamble + body, "utf-8")
        command = ["pdflatex", "-no-shell-escape", "-interaction=batchmode", "-halt-on-error", "paper.tex"]
        done = subprocess.run(command, cwd=folder, capture_output=True, timeout=120, check=False)
        return Path(folder, "paper.pdf").read_bytes() if done.returncode == 0 else None
