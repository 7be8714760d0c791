"""From a file's bytes to lines of text."""

import codecs
import re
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
WORDS = {
    "gb18030": "地震|速度|时间|单位|步长|分量|峰值|周期|记录|采样|南北|东西|竖向",
    "cp932": "地震|速度|時間|時刻|単位|観測|成分|周期|南北|東西|上下|^SITE CODE",
    "cp950": "地震|速度|時間|單位|測站|週期",
    "cp1251": "(?i)время|ускорен|период|землетряс",
    "cp1254": "(?i)RECORDS OF TURK|deprem|ivme",
}
LOOKALIKES = {"-": "−–‒‐‑—－", " ": "\xa0\u202f\u2009\u3000\x0c", "": "\ufeff\u200b\x1a"}


def read_bytes(path: Path) -> bytes:
    try:
        check_size(path.stat().st_size)
        return path.read_bytes()
    except OSError as error:
        raise RecordError(f"it cannot be read: {error.strerror}.", cause="damaged") from None


def read_lines(content: bytes) -> list[str]:
    """The lines of a text, or of a workbook's first sheet of data. Any other file has none."""
    from planeframe._records.binary import workbook  # It imports this module.

    if workbook.recognises(content):
        return as_lines(next(iter(workbook.sheets(content).values()), ""))
    text = decode(content).rstrip("\0")
    return [] if "\0" in text else as_lines(text)


def as_lines(text: str) -> list[str]:
    for plain, others in LOOKALIKES.items():
        for other in others:
            text = text.replace(other, plain)
    text = text.rstrip("\0")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n").split("\n")


def check_size(size: int) -> None:
    if size > MOST_BYTES:
        raise RecordError(
            f"it holds {size / 1e6:,.0f} MB, and a record's limit is {MOST_BYTES // 10**6} MB. Cut out the event.",
            cause="too large",
        )


def decode(content: bytes) -> str:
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
        return content.decode(_code_page(content), errors="replace")


def _code_page(content: bytes) -> str:
    """The one in which the header has words of the field. Numbers are the same in all of them."""
    if re.search(rb"\x81\x7c\d", content):  # The Japanese minus sign.
        return "cp932"
    head = content[:5000]
    return next((page for page, words in WORDS.items() if re.search(words, head.decode(page, "replace"))), "cp1252")
