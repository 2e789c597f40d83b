"""Read what was taken from a PDF file into queries."""

from __future__ import annotations

from dataclasses import replace

from beryllium_lsp.pseudocode.classifier import Weights
from beryllium_lsp.pseudocode.containers.pdf import transcribe
from beryllium_lsp.pseudocode.containers.pdf.pages import Pdf
from beryllium_lsp.pseudocode.document import Document, read_listings, within_limits
from beryllium_lsp.pseudocode.finding.listings import listings_in


def read_pdf(pdf: Pdf, name: str, classifier: Weights | None) -> Document:
    """Line numbers count in the text of the pages, one after the other, which is `Document.lines`."""
    transcript = transcribe(pdf)
    listings = listings_in(transcript.outline, name, guess=False)
    for listing in listings:
        listing.page = transcript.page_of(listing.line)
    document = read_listings(within_limits(listings), transcript.lines, classifier)
    if not document.queries and not document.diagnostics:
        return replace(
            document, error="no algorithm was found in the PDF; copy its text, and search for that"
        )
    return document
