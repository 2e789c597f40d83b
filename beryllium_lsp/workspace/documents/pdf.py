"""A PDF is a stranger's file: another process opens it, under limits of time and memory."""

from __future__ import annotations

import subprocess
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import msgspec
import psutil

from beryllium_lsp.isolation import python_command, python_options
from beryllium_lsp.pseudocode.containers.pdf.pages import Pdf
from beryllium_lsp.workspace.workspace import QueryError

MAX_PAGES = 2_000
MAX_MEMORY = 2_000_000_000
MAX_SECONDS = 60  # of the processor; a busy machine may take four times as long

_PROGRAM = "import runpy; sys.argv.pop(0); runpy.run_path(sys.argv[0], run_name='__main__')"
_CAUSES = {
    "encrypted": "the PDF is encrypted; save a copy with no password",
    "broken": "the PDF is damaged, and cannot be opened",
    "long": f"the PDF has more than the limit of {MAX_PAGES:,} pages",
}


def extract_pdf(data: bytes) -> Pdf:
    """Raises `QueryError`."""
    worker = Path(__file__).with_name("pdf_worker.py")
    command = python_command(_PROGRAM, *map(str, (worker, MAX_PAGES, MAX_MEMORY, MAX_SECONDS)))
    with tempfile.TemporaryFile() as file:
        file.write(data)
        file.seek(0)
        options = python_options(OPENBLAS_NUM_THREADS="1")
        with subprocess.Popen(
            command, stdin=file, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, **options
        ) as process:
            try:
                answer = _watch(process)
            finally:
                process.kill()
    try:
        pdf = msgspec.json.decode(answer, type=Pdf)
    except msgspec.DecodeError:
        limits = f"{MAX_SECONDS} seconds and {MAX_MEMORY // 1_000_000:,} MB"
        raise QueryError(f"the PDF could not be read within the limits of {limits}") from None
    if pdf.error:
        raise QueryError(_CAUSES[pdf.error])
    if not any(page.text.strip() for page in pdf.pages):
        raise QueryError("the PDF has no text, as a scan has none; run OCR on it, or type the listing")
    return pdf


def _watch(process: subprocess.Popen[bytes]) -> bytes:
    """Nothing, if the process passes a limit."""
    deadline = time.monotonic() + 4 * MAX_SECONDS
    while time.monotonic() < deadline:
        with suppress(subprocess.TimeoutExpired):
            return process.communicate(timeout=0.2)[0]
        with suppress(psutil.Error):
            if psutil.Process(process.pid).memory_info().rss > MAX_MEMORY:
                break
    return b""
