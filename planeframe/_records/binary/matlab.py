"""MATLAB's files: versions 4 to 7 by SciPy, and 7.3, which is HDF5, by h5py."""

import io
import struct
import warnings
import zlib
from typing import Any

from planeframe._base.errors import RecordError
from planeframe._records.decoding import check_size

NAME = "MATLAB"
HEADER_BYTES, COMPRESSED = 128, 15


def recognises(content: bytes) -> bool:
    return _has_header(content) or any(_is_version_4(content, order) for order in "<>")


def variables(content: bytes) -> dict[str, Any]:
    """By name. A structure's fields are named as in ``record.dt``."""
    try:
        return _by_h5py(content) if content.startswith(b"MATLAB 7.3") else _by_scipy(content)
    except RecordError:
        raise
    except Exception as error:  # A damaged file can fail anywhere in these libraries.
        raise RecordError(
            f"it cannot be opened as a MATLAB file ({error}). Save the record from MATLAB as CSV.", cause="damaged"
        ) from None


def _has_header(content: bytes) -> bool:
    return content.startswith(b"MATLAB") and content[126:HEADER_BYTES] in (b"IM", b"MI")


def _is_version_4(content: bytes, order: str) -> bool:
    """It has no signature, only the first matrix's type, size and name."""
    if len(content) < 22:
        return False
    kind, rows, columns, imaginary, letters = struct.unpack(f"{order}5I", content[:20])
    is_named = 1 < letters < 65 and content[20:21].isalpha() and content[19 + letters : 20 + letters] == b"\0"
    return is_named and kind < 1053 and imaginary < 2 and max(rows, columns) < 2**31


def _by_scipy(content: bytes) -> dict[str, Any]:
    from scipy.io import loadmat

    if _has_header(content):
        check_size(_unpacked_size(content))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # Of MATLAB's objects, which are passed over.
        return _flattened(loadmat(io.BytesIO(content), simplify_cells=True))


def _unpacked_size(content: bytes) -> int:
    """Each variable starts with its type and size, and so does what a compressed one holds."""
    tag = struct.Struct("<2I" if content[126:HEADER_BYTES] == b"IM" else ">2I")
    at, total = HEADER_BYTES, 0
    while at + tag.size <= len(content):
        kind, size = tag.unpack_from(content, at)
        at += tag.size
        inside = zlib.decompressobj().decompress(content[at : at + 1000], tag.size) if kind == COMPRESSED else b""
        total += tag.unpack(inside)[1] if inside else min(size, len(content))
        at += size
    return total


def _flattened(fields: dict[str, Any], prefix: str = "") -> dict[str, Any]:
    found: dict[str, Any] = {}
    for name, value in fields.items():
        if isinstance(value, list) or getattr(value, "dtype", None) == "O":  # Cells, or an array of structures.
            value = {str(number): each for number, each in enumerate(value, 1)}
        if isinstance(value, dict):
            found |= _flattened(value, f"{prefix}{name}.")
        elif not name.startswith("_"):
            found[prefix + name] = value
    return found


def _by_h5py(content: bytes) -> dict[str, Any]:
    import h5py

    datasets = {}

    def collect(path: str, item: Any) -> None:
        is_own = isinstance(item, h5py.Dataset) and not (item.external or item.is_virtual or path.startswith("#"))
        if is_own and item.attrs.get("MATLAB_class") != b"char":
            datasets[path.replace("/", ".")] = item

    with h5py.File(io.BytesIO(content), "r") as file:
        file.visititems(collect)
        check_size(sum(item.nbytes for item in datasets.values()))
        return {name: item[()].T for name, item in datasets.items()}
