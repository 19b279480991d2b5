"""What a header says of the times, if they are not seconds."""

import re

import numpy as np

from axifem.runtime.tables._cells import NUMBER, Row

_SECONDS = {
    r"ms|msecs?|millis|milli-?se[ck]\w*": 1e-3,
    r"[uµμ]s|[uµμ]secs?|micros|mi[ck]ro-?se[ck]\w*": 1e-6,
    r"ns|nsecs?|nano-?se[ck]\w*": 1e-9,
    r"ps|picose[ck]\w*": 1e-12,
    r"mins?|minut\w*": 60.0,
    r"h|hrs?|hours?|std|stunden?|heures?": 3600.0,
    r"d|days?|tage?": 86400.0,
}
_COUNTER = re.compile(r"(?i)#|[nik]|n[or]\.?|idx|(?:seq|sample|index|point|scan|frame|record|row|count|tick|step).*")
_INTERVAL = re.compile(r"(?i)(?:x ?)?incr\w*|(?:sampl\w+|time)[ _]?(?:interval|period|step)|interval|dt|delta[ _]?[tx]")
_RATE = re.compile(r"(?i)(?:sampl\w+[ _]?)?rate|sampl\w+[ _]?freq\w*|fs|abtastrate")
_START = re.compile(r"(?i)start|t0|x0|x ?origin")


def doubt_about_times(headers: list[Row], column: int, times: np.ndarray) -> str | None:
    """Why the times may not be seconds, and the cure."""
    titles = [row.cells[column] for row in headers[-2:] if column < len(row.cells) and _is_title(row)]
    for title in reversed(titles):
        words = re.findall(r"[^\W\d_]+", re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", title))
        if {"s", "sec", "seconds"} & {word.lower() for word in words}:
            return None
        for spellings, seconds in _SECONDS.items():
            if words and re.fullmatch(spellings, words[-1], re.IGNORECASE):
                return (
                    f"the times are headed {title[:40]!r}, but were read as they stand, as if in seconds. To convert "
                    f"{words[-1]} to seconds, give scale=({seconds:g}, 1); to keep them, scale=(1, 1)."
                )
    if times[0] % 1 or np.any(np.diff(times) != 1):
        return None
    interval, rate, start = (_stated(headers, label) for label in (_INTERVAL, _RATE, _START))
    if (step := interval or (rate and 1 / rate)) and step != 1:
        shift = f" and shift={start - step * times[0]:.12g}" if start and start != step * times[0] else ""
        begins = "" if start is None else f"a start of {start:g} and "
        return (
            f"the times look like sample numbers, and the header gives {begins}an increment of {step:g}. They were "
            f"read as they stand. To make times of them, give scale=({step:.12g}, 1){shift}."
        )
    if counter := next((title for title in titles if _COUNTER.fullmatch(title)), None):
        return (
            f"the times are headed {counter[:40]!r} and look like sample numbers, but were read as they stand. Give "
            "the time between samples, as in scale=(0.001, 1); to keep them, scale=(1, 1)."
        )
    return None


def _is_title(row: Row) -> bool:
    """Whether it heads columns, and is no note such as "Duration: 5 ms"."""
    return sum(map(bool, row.cells)) > 1 and not re.search(r"[:=]|\d\s*[^\W\d]", row.cells[0])


def _stated(headers: list[Row], label: re.Pattern[str]) -> float | None:
    """The number that follows a label in its cell, or stands beside it or below it, in seconds or in hertz."""
    for row, below in zip(headers, [*headers[1:], Row(0, [])], strict=False):
        for i, cell in enumerate(row.cells):
            name, _, rest = cell.replace("=", ":").partition(":")
            name, _, unit = name.replace("[", "(").partition("(")
            if not label.fullmatch(name.strip()):
                continue
            for text in (rest.strip(), *row.cells[i + 1 : i + 2], *below.cells[i : i + 1]):
                if found := re.fullmatch(r"([-+\d.,eE]+)\s*(\S*)", text):
                    if not NUMBER.fullmatch(found[1]) or len(re.findall("[.,]", found[1])) > 1:
                        continue
                    unit = found[2] or unit.strip(" )]")
                    sizes = [size for spellings, size in _SECONDS.items() if re.fullmatch(spellings, unit)]
                    size = sizes[0] if sizes else {"k": 1e3, "M": 1e6, "G": 1e9}.get(unit[:1], 1.0)
                    return float(found[1].replace(",", ".")) * size
    return None
