"""NumPy's ``.npy``. A ``.npz`` is a zip of them."""

import io
from typing import Any

import numpy as np

from planeframe._base.errors import RecordError

NAME = "NumPy"


def recognises(content: bytes) -> bool:
    return content.startswith(b"\x93NUMPY")


def variables(content: bytes) -> dict[str, Any]:
    if b"'|O'" in content.partition(b"}")[0]:
        raise RecordError(
            "it holds pickled Python objects, which can run code, so it is not opened. Save an array of numbers.",
            cause="foreign format",
        )
    try:
        array = np.load(io.BytesIO(content), allow_pickle=False)
    except Exception as error:  # The header is Python's syntax, and fails in as many ways.
        raise RecordError(f"it cannot be opened as a NumPy file ({error}). Save it again.", cause="damaged") from None
    return {name: array[name] for name in array.dtype.names} if array.dtype.names else {"": array}


def variables_of_zip(files: list[tuple[str, bytes]]) -> dict[str, Any]:
    return {
        f"{path.removesuffix('.npy')}.{field}".rstrip("."): array
        for path, content in files
        for field, array in variables(content).items()
    }
