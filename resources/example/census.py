"""Invents a yearly census of Alder Quay's districts, and a tour through its years."""

import math

from town import RIVER_ROW, Line, corner, plot

YEARS = range(1850, 1951)
NORTH_BANK, SOUTH_BANK = RIVER_ROW + 1, RIVER_ROW
# Each district has the street corners at its left, bottom, right and top.
BOUNDS = {"Old Town": (-3, NORTH_BANK, 4, 3), "Weavers' End": (-9, NORTH_BANK, -3, 7), "Highgate": (-3, 3, 4, 7),
          "Saltmarsh": (-9, -7, 0, SOUTH_BANK), "Millside": (0, -7, 9, SOUTH_BANK), "Eastbank": (4, NORTH_BANK, 9, 7)}
# Each district has the residents that it starts from, those at its peak, the peak's year and its width in years.
BOOMS = {"Old Town": (2100, 5200, 1840, 45), "Weavers' End": (900, 8400, 1880, 22), "Highgate": (300, 6100, 1960, 40),
         "Saltmarsh": (450, 3300, 1905, 30), "Millside": (600, 9100, 1920, 24), "Eastbank": (150, 7300, 1955, 25)}
# Each stop has a name, a street corner, a scale and a year.
VISITS = [("", (0, 0.3), 9800, 1850), ("Weavers' End", (-5, 2.8), 6000, 1880), ("Millside", (4, -3.4), 5500, 1920),
          ("", (0, 0.3), 9800, 1950)]

Rows = list[tuple[Line, list[object]]]


def residents(district: str, year: int) -> int:
    least, most, peak, width = BOOMS[district]
    return int(round(least + (most - least) * math.exp(-((year - peak) / width) ** 2), -1))


def districts() -> Rows:
    return [(plot(*bounds), [name]) for name, bounds in BOUNDS.items()]


def counts() -> Rows:
    return [([], [name, year, residents(name, year)]) for year in YEARS for name in BOUNDS]


def visits() -> Rows:
    return [([corner(*where)], [name, scale, year]) for name, where, scale, year in VISITS]
