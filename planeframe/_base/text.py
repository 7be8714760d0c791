"""Numbers and users' names as text."""

import re
from typing import Any

CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def printable(text: Any) -> str:
    """Text on one line, with nothing in it that a terminal or XML would act on."""
    return CONTROL.sub(lambda match: ascii(match.group())[1:-1], str(text))


def figure(value: float, digits: int = 4) -> str:
    """A number to a few digits, with no exponent in the everyday range.

    >>> figure(569295.33), figure(-0.068613), figure(2.3206e9)
    ('569,300', '-0.06861', '2.321e+09')
    """
    text = f"{value + 0.0:.{digits}g}"
    return f"{float(text):,.0f}" if 1000 <= abs(value) < 1e8 else text


def plural(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
