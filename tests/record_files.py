"""Small files of our own in each agency's format, with that format's traps. Each holds VALUES, in cm/s², at 0.005 s."""

import numpy as np

VALUES = np.round(180 * np.sin(0.31 * np.arange(43)) * np.hanning(43) - 12.5, 1)
PEAK = VALUES[np.argmax(np.abs(VALUES))]


def rows(values, per_line, spell):
    return ["".join(map(spell, values[first : first + per_line])) for first in range(0, len(values), per_line)]


def peer(count_line="NPTS=     43, DT=   .0050 SEC,", quantity="ACCELERATION TIME SERIES IN UNITS OF G", above=()):
    data = rows(VALUES / 980.665, 5, lambda value: f"{value:15.7E}")
    return [*above, "TEST DATABASE", "Testville, 1/2/2003, Pier 4, 090 (AGENCY)", quantity, count_line, *data]


def csmip(label="90 Deg", count=43, old=False):
    head = [
        f"Corrected accelerogram   1-A-2   Chan  1: {label}  from",
        "",
        "Test quake",
        "",
        "",
        "Station No. 1",
        "Pier 4",
    ]
    head += [
        f"Chan  1: {label}    Location: Roof",
        *[""] * 7,
        f"{count:6} points of instrument- and baseline-corrected accel, veloc and displ data",
        "",
    ]
    head += [f"Peak acceleration = {PEAK:9.3f}    cm/sec/sec  at   .100   sec.", *[""] * 7, *["    1-9999"] * 20]
    ending = "(UNITS: CM/SEC/SEC)" if old else "in cm/sec2. (8f10.5)"
    lines = [
        *head,
        f"{count:6} points of accel data equally spaced at  .005 sec, {ending}",
        *rows(VALUES[:count], 8, "{:10.5f}".format),
    ]
    lines += [
        f"{count:6} points of veloc data equally spaced at  .005 sec, in cm/sec.",
        *rows(VALUES[:count] * 0, 8, "{:10.5f}".format),
        "/&",
    ]
    return [line.upper() for line in lines] if old else lines


def cosmos(unit=4, quantity=1):
    integers, reals = np.full(100, -999), np.full(100, -999.0)
    values = VALUES / (980.665 if unit == 2 else 1)
    integers[:3], reals[[33, 61, 63]] = (2, quantity, unit), (0.02, 5, values[np.argmax(np.abs(values))])
    head = [
        "Corrected acceleration    (Format v01.20 with 13 text lines)",
        "Test quake",
        "",
        "",
        "Statn No: 1 Code:XX-1 Pier 4",
        "",
        "",
        "",
    ]
    head += [
        "Sta Chan   ?:Up   (Rcrdr Chan  ?)",
        *[""] * 4,
        " 100 Integer-header values follow on  10 lines, Format= (10I8)",
        *rows(integers, 10, "{:8}".format),
    ]
    head += [
        " 100 Real-header values follow on  20 lines, Format= (5F15.6)",
        *rows(reals, 5, "{:15.6f}".format),
        "   1 Comment line(s) follow",
        "| 1 2 3",
    ]
    layout, data = (
        ("8f9.6", rows(values, 8, "{:9.6f}".format)) if unit == 2 else ("1E15.6", rows(values, 1, "{:15.6e}".format))
    )
    return [
        *head,
        f"      43 acceleration pts, approx  1 secs, units=({unit:02}),Format=({layout})",
        *(line.ljust(80) for line in data),
        "End-of-data",
    ]


def smc(title="2 CORRECTED ACCELEROGRAM", times=None, surplus=0, width=10):
    numbers = VALUES if times is None else np.stack([times, VALUES], axis=-1).ravel()
    integers, reals = np.full(48, -32768), np.full(50, 1.7e38)
    integers[15:17], reals[[1, 29, 31]] = (
        (1, len(numbers) - surplus),
        (200 if times is None else 1.7e38, VALUES.max(), VALUES.min()),
    )
    data = rows(
        numbers, 80 // width, lambda value: f"{value:.4E}".replace("E+0", "E+").replace("E-0", "E-").rjust(width)
    )
    head = [title, "*", "*", "Test quake", "*", "station = Pier 4     component=    360", *["*"] * 5]
    return [*head, *rows(integers, 8, "{:10}".format), *rows(reals, 5, "{:15.7E}".format), "| a comment 1.0", *data]


def knet():
    counts = np.round((VALUES + 34) * 1000).astype(int)
    head = {
        "Origin Time": "2003/01/02",
        "Lat.": 1,
        "Station Code": "PIER4",
        "Sampling Freq(Hz)": "200Hz",
        "Duration Time(s)": 0.215,
        "Dir.": 5,
    }
    head |= {
        "Scale Factor": "3(gal)/3000",
        "Max. Acc. (gal)": f"{np.abs(VALUES - VALUES.mean()).max():.3f}",
        "Memo.": "",
    }
    return [*(f"{key:<18}{value}" for key, value in head.items()), *rows(counts, 8, "{:8} ".format)]


def esm(kind="ACCELERATION"):
    head = {
        "EVENT_NAME": "Test",
        "EVENT_ID": "",
        "STATION_CODE": "PIER4",
        "SAMPLING_INTERVAL_S": 0.005,
        "NDATA": 43,
        "STREAM": "HNE",
    }
    head |= {"UNITS": "cm/s^2", "PGA_CM/S^2": PEAK, "DATA_TYPE": kind, "USER1": "a: 1 2 3", "USER5": ""}
    return [*(f"{key}: {value}" for key, value in head.items()), *map(str, VALUES)]


def geonet(label="N28W"):
    head = [
        "Corrected accelerogram 1 GNS Science",
        "Site PIER",
        "Pier 4",
        *[""] * 6,
        "Number of points    43    Duration 0.21 sec",
    ]
    head += [
        "Instrument corrected data at 0.005 sec intervals",
        "",
        f"Component {label}  Axis",
        f"Acceleration:  peak {10 * PEAK:8.1f} mm/s/s",
        "",
        "",
    ]
    return [
        *head,
        *rows([0] * 40, 10, "{:8}".format),
        *rows([0.0] * 60, 10, "{:8.3f}".format),
        *rows(10 * VALUES, 10, "{:8.2f}".format),
        *rows(VALUES, 10, "{:8.2f}".format),
    ]
