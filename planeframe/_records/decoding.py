"""From a file's bytes to lines of text."""

import codecs
import csv
import io
import re
import zipfile
from pathlib import Path

from planeframe._base.errors import RecordError

MOST_BYTES = 100_000_000
MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
]
LOOKALIKES = {"-": "−–‒‐‑—－", " ": "\xa0\u202f\u2009\u3000\x0c", "": "\ufeff\u200b\x1a"}


def read_bytes(path: Path) -> bytes:
    try:
        check_size(path.stat().st_size)
        return path.read_bytes()
    except OSError as error:
        raise RecordError(f"it cannot be read: {error.strerror}.", cause="damaged") from None


def read_lines(content: bytes) -> list[str]:
    text = _sheet_as_text(content) if content.startswith(b"PK\x03\x04") else _decode(content)
    for plain, others in LOOKALIKES.items():
        for other in others:
            text = text.replace(other, plain)
    text = text.rstrip("\0")
    if "\0" in text:
        raise RecordError(
            "it is neither text nor xlsx. Unpack it, or save it as CSV. For a seismic format, see Record.from_obspy.",
            cause="not a record",
        )
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n").split("\n")


def check_size(size: int) -> None:
    if size > MOST_BYTES:
        raise RecordError(
            f"it holds {size / 1e6:,.0f} MB, and a record's limit is {MOST_BYTES // 10**6} MB. Cut out the event.",
            cause="too large",
        )


def _decode(content: bytes) -> str:
    for mark, encoding in MARKS:
        if content.startswith(mark):
            return content.decode(encoding, errors="replace")
    head = content[:2000]
    for offset, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
        if head[offset::2].count(0) > len(head) / 4:
            return content.decode(encoding, errors="replace")
    try:
        return content.decode("utf-8")
    except UnicodeDecodeError:
        # Numbers and units are the same in all legacy code pages; only names may come out wrong.
        is_japanese = re.search(rb"\x81\x7c\d", content)
        return content.decode("shift_jis" if is_japanese else "cp1252", errors="replace")


def _sheet_as_text(content: bytes) -> str:
    """The one sheet that holds data, with a row to a line."""
    import openpyxl

    sheets = {}
    try:
        check_size(sum(entry.file_size for entry in zipfile.ZipFile(io.BytesIO(content)).infolist()) // 2)
        for sheet in openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True).worksheets:
            sheet.reset_dimensions()
            text = io.StringIO()
            rows = ([" ".join(str(cell).split()) if cell is not None else "" for cell in row] for row in sheet.values)
            csv.writer(text, delimiter="\t", lineterminator="\n").writerows(rows)
            sheets[sheet.title] = text.getvalue()
    except RecordError:
        raise
    except Exception as error:  # A damaged workbook can fail in any of the libraries below openpyxl.
        raise RecordError(
            f"it is a zip file but not a sound xlsx workbook ({error}). Unpack it, or save it as CSV.", cause="damaged"
        ) from None
    counts = {name: len(re.findall(r"(?m)^\t*-?[\d.][^\n]*$", text)) for name, text in sheets.items()}
    filled = [name for name, count in counts.items() if count > 0.1 * max(counts.values())]
    if len(filled) > 1:
        raise RecordError(
            f"the sheets {filled} all hold data. Save the one that you want as a file of its own.",
            cause="needs channel",
        )
    return sheets[filled[0]] if filled else ""
