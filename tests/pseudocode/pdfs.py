"""Write small PDF files, with no library: text in the standard fonts, placed as a typesetter would."""

import re

SIZE, LEADING, INDENT = 10, 14, 18
_FONTS = {"plain": "Courier", "bold": "Courier-Bold", "symbol": "Symbol"}
_SYMBOLS = {"←": "\xac", "≤": "\xa3", "≥": "\xb3", "∑": "\xe5"}
_PIECE = re.compile(r"([_^])\{([^}]*)\}|\*\*(.*?)\*\*|([←≤≥∑])|([^_^*←≤≥∑]+|.)")


def text(x, y, words, size=SIZE, font="plain"):
    escaped = re.sub(r"([()\\])", r"\\\1", words)
    return f"BT /{font} {size} Tf {x} {y} Td ({escaped}) Tj ET\n"


def rule(left, right, y):
    return f"{left} {y} {right - left} 0.5 re f\n"


def row(x, y, written):
    """`x_{i}` and `x^{2}` are set small and off the baseline, and `**for**` bold."""
    drawn = ""
    for side, script, bold, symbol, plain in _PIECE.findall(written):
        if side:
            drawn += text(x, y + (4 if side == "^" else -2), script, size=7)
            x += 0.6 * 7 * len(script)
        else:
            font = "bold" if bold else "symbol" if symbol else "plain"
            drawn += text(x, y, bold or _SYMBOLS.get(symbol) or plain, font=font)
            x += 0.6 * SIZE * len(bold or plain or "..")
    return drawn


def rows(x, y, lines, first_number=None):
    """Leading blanks become distance: no blank is drawn for them."""
    drawn = ""
    for at, line in enumerate(lines):
        depth = (len(line) - len(line.lstrip())) // 4
        if first_number:
            drawn += text(x, y - at * LEADING, f"{first_number + at}:", size=8)
        drawn += row(x + 22 * bool(first_number) + INDENT * depth, y - at * LEADING, line.strip())
    return drawn


def box(x, y, caption, lines, first_number=1, width=250):
    """Three rules around a caption and numbered lines, as LaTeX's `algorithm` has them."""
    rules = [y + 11, y - 4, y - 10 - LEADING * len(lines)]
    drawn = row(x, y, caption) + rows(x, y - 17, lines, first_number)
    return drawn + "".join(rule(x, x + width, height) for height in rules)


def pdf(*pages, trailer=""):
    """Each page is what the functions above draw."""
    fonts = " ".join(
        f"/{name} << /Type /Font /Subtype /Type1 /BaseFont /{base} >>" for name, base in _FONTS.items()
    )
    kids = " ".join(f"{3 + 2 * at} 0 R" for at in range(len(pages)))
    objects = ["<< /Type /Catalog /Pages 2 0 R >>", f"<< /Type /Pages /Kids [{kids}] /Count {len(pages)} >>"]
    for at, page in enumerate(pages):
        objects += [
            f"<< /Type /Page /Parent 2 0 R /MediaBox [0 0 612 792] /Contents {4 + 2 * at} 0 R"
            f" /Resources << /Font << {fonts} >> >> >>",
            f"<< /Length {len(page)} >>\nstream\n{page}\nendstream",
        ]
    body = "".join(f"{number} 0 obj\n{each}\nendobj\n" for number, each in enumerate(objects, 1))
    return f"%PDF-1.4\n{body}trailer\n<< /Root 1 0 R {trailer} >>\n%%EOF\n".encode("latin-1")


def paper(caption, listing):
    """A title page, and a page with one algorithm."""
    return pdf(
        rows(72, 700, ["Notes on Tidiness"]), box(72, 700, f"**Algorithm 1** {caption}", listing.splitlines())
    )
