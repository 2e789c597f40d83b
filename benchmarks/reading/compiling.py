"""Set a LaTeX listing in a two-column paper, with pdflatex."""

import re
import subprocess
import tempfile
from pathlib import Path

FILLER = "This sentence only fills the columns, so that the listing has running text around it. " * 30
PREAMBLE = r"\documentclass[twocolumn]{article}\usepackage{amsmath,amssymb,bm,xcolor,float}"


def packages_for(listing):
    if "{algorithmic}" not in listing:
        return r"\usepackage[ruled,linesnumbered]{algorithm2e}"
    return r"\usepackage{algorithm,%s}" % (
        "algorithmic" if re.search(r"\\(?:STATE|FOR)\b", listing) else "algpseudocode"
    )


def compiled(listing):
    """The PDF's bytes; None when the listing needs its own paper's macros."""
    body = rf"\begin{{document}}\section{{Filler}}{FILLER}" + f"\n\n{listing}\n\n{FILLER}" + r"\end{document}"
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "paper.tex").write_text(PREAMBLE + packages_for(listing) + body, "utf-8")
        command = ["pdflatex", "-no-shell-escape", "-interaction=batchmode", "-halt-on-error", "paper.tex"]
        done = subprocess.run(command, cwd=folder, capture_output=True, timeout=120, check=False)
        return Path(folder, "paper.pdf").read_bytes() if done.returncode == 0 else None
