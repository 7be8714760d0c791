"""The step that the text above a table gives, as a time or a rate."""

import math
import re

from planeframe._records.fields import NUMBER
from planeframe._records.tables.clock import seconds_per_unit

FILLER = r"""[\s:=,;"]*"""
AFTER = r"\s*[(\[]?(?P<after>[^\W\d]+|[*^×·/])?"
STEP = re.compile(
    r"(?:\bdt|δt|\bdelta ?t|time[ _]?(?:step|increment|interval)|sampl\w+[ _](?:interval|period)|spacing of|\bstep"
    r"|spaced (?:at )?intervals of|equally spaced at|时间间隔|時間間隔|采样间隔|步长|時間刻み)"
    rf"\s*[(\[]?\s*(?P<before>[^\W\d]+)?\s*[)\]]?{FILLER}(?P<size>{NUMBER})"
    rf"(?:\s*/\s*(?P<over>{NUMBER})|\s*[x×*·]\s*10\s*(?:\^|\*\*)?\s*\(?(?P<power>-\d)\)?)?{AFTER}"
)
RATE = re.compile(
    rf"(?:sampl\w*[ _](?:rate|freq\w*)\s*[(\[]?(?:hz)?[)\]]?|sampled at|\bfs|采样频率|采样率){FILLER}({NUMBER}){AFTER}"
)
ALTERED = re.compile(r"resampl|decimat|downsampl|upsampl|interpolated to")


def stated_step(texts: list[str]) -> float | None:
    """In seconds; None unless there is one step, beyond doubt."""
    steps = [_seconds(match) for text in texts for match in STEP.finditer(text) if _is_a_step(match)]
    steps += [_over_rate(match) for text in texts for match in RATE.finditer(text) if _number(match[1])]
    is_altered = any(ALTERED.search(text) and (STEP.search(text) or RATE.search(text)) for text in texts)
    if is_altered or not steps or not all(math.isclose(step, steps[0], rel_tol=0.01) for step in steps):
        return None
    return steps[0]


def _is_a_step(match: re.Match[str]) -> bool:
    """Unlike a title such as "Step 1: El Centro"."""
    has_unit = any(seconds_per_unit(match[part] or "") for part in ("before", "after"))
    is_title = match[0].startswith("step") and match["size"].isdigit() and not (has_unit or match["over"])
    return not is_title and (match["before"] in (None, "of", "is", "为", "秒") or has_unit)


def _seconds(match: re.Match[str]) -> float:
    """NaN where what follows the number is not understood."""
    if match["after"] in ("hz", "khz", "x", "×", "*", "^", "·") or match["over"] and not _number(match["over"]):
        return math.nan
    unit = seconds_per_unit(match["before"] or "") or seconds_per_unit(match["after"] or "") or 1
    return float(
        f"{_number(match['size']) / _number(match['over'] or '1') * 10.0 ** int(match['power'] or 0) * unit:.15g}"
    )


def _over_rate(match: re.Match[str]) -> float:
    """A "rate" with a unit of time is a step."""
    size, after = _number(match[1]), match["after"] or ""
    if after in ("x", "×", "*", "^", "·") or after == "/" and re.match(r"\s*[\d.]", match.string[match.end() :]):
        return math.nan
    return size * unit if (unit := seconds_per_unit(after)) else 1 / size / (1000 if after == "khz" else 1)


def _number(text: str) -> float:
    return float(text.replace("d", "e"))
