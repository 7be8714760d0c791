"""Files that are not read, and what to tell their user."""

import re

from planeframe._base.errors import RecordError

OBSPY = "Read it with ObsPy, remove the instrument's response, and use Record.from_obspy."
UNPACK = "Unpack it first: only zip files are opened."
EXPORT = "Save the accelerations as CSV."
FORMATS = [
    (rb"[\d \0]{6}[DRQM][ \0]|MS\x03", "miniSEED", OBSPY),
    (rb"\d{6}V ", "SEED", OBSPY),
    # The header's version, then a name that is not set.
    (rb".{304}(?:[\x06\x07]\0\0\0|\0\0\0[\x06\x07]).{132,320}-12345", "SAC", OBSPY),
    (rb"KMI", "Kinemetrics EVT", OBSPY),
    (rb"\xc3[\x40\xf0][\x40\xf1]", "SEG-Y", OBSPY),
    (rb"\x89HDF", "HDF5", "Take the accelerations out with h5py (or pyasdf), and give them to Record."),
    (rb"CDF[\x01\x02]", "NetCDF", EXPORT),
    (rb"TDSm", "TDMS", EXPORT),
    (rb"PAR1", "Parquet", EXPORT),
    (rb"RIFF....WAVE", "WAV", EXPORT),
    (rb"\x80[\x02-\x05]", "Python's pickle", "It can run code, so it is not opened. " + EXPORT),
    (rb"PK\x03\x04.{26}mimetypeapplication/vnd.oasis.opendocument.spreadsheet", "ODS", "Save it as xlsx or CSV."),
    (rb"\x1f\x8b", "gzip", UNPACK),
    (rb"BZh\d1AY", "bzip2", UNPACK),
    (rb"\xfd7zXZ", "xz", UNPACK),
    (rb"7z\xbc\xaf", "7z", UNPACK),
    (rb"Rar!", "RAR", UNPACK),
    (rb".{257}ustar", "tar", UNPACK),
]
PICTURE = re.compile(rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*|BM....\0\0\0\0|RIFF....WEBP", re.DOTALL)
DOCUMENT = re.compile(rb"%PDF|%!PS|\{\\rtf")
CONTROL = re.compile(rb"[\0-\x08\x0e-\x19]")
TEXT_FORMATS = [
    (r"[-+.\deE\s]*-12345\.0+\s+-12345\.0", "alphanumeric SAC", OBSPY),
    (r"TIMESERIES \S+, \d+ samples", "ObsPy's text", OBSPY),
    (r"(?:.*\n)?WID[12] ", "GSE", OBSPY),
]


def refuse_binary(content: bytes) -> None:
    """Name a file that opens as a known format does."""
    head = content[:1024]
    if PICTURE.match(head) or DOCUMENT.match(head):
        raise not_a_record("a picture" if PICTURE.match(head) else "a document")
    for opening, name, cure in FORMATS if CONTROL.search(head) else ():
        if re.match(opening, head, re.DOTALL):
            raise _foreign(name, cure)


def refuse_text(lines: list[str]) -> None:
    """Name a text that could not be read as a table, if it was never meant as one."""
    head = "\n".join(line[:200] for line in lines[:40]).lstrip("\n")
    for opening, name, cure in TEXT_FORMATS:
        if re.match(opening, head, re.DOTALL):
            raise _foreign(name, cure)
    if match := re.match(r'\s*(?:(<[?!a-zA-Z])|\{\s*"|\[\s*[{\[\d-])', head):
        name = "XML or HTML" if match[1] else "JSON"
        if len(re.findall(r"\d\.\d+(?:[eE][-+]?\d+)?[\s,]+-?\d", "\n".join(lines)[:1_000_000])) < 50:
            raise not_a_record(f"{name} with no series of numbers")
        raise _foreign(f"{name} of an unknown layout", EXPORT)


def unknown_binary() -> RecordError:
    return RecordError(
        f"it is in a binary format that is not read. {EXPORT} For a seismic format, see Record.from_obspy.",
        cause="foreign format",
    )


def not_a_record(what: str) -> RecordError:
    return RecordError(f"it is {what}, not a record. Give a file of accelerations.", cause="not a record")


def _foreign(name: str, cure: str) -> RecordError:
    return RecordError(f"its format is {name}, which is not read. {cure}", cause="foreign format")
