"""Invents Alder Quay, the example town. Coordinates are metres from its market square."""

import math
import random
from dataclasses import dataclass, field
from datetime import datetime, timedelta, timezone

Point = tuple[float, float]
Line = list[Point]

COLUMNS = range(-9, 10)
ROWS = range(-7, 8)
RIVER_ROW = -2  # The river runs between this street and the next.
BRIDGES = (-7, -4, 0, 3, 7)
PARKS = {(-3, 1): "Linden Green", (-3, 2): "", (2, 2): "Orchard Park", (3, 2): "", (4, -5): "Mill Meadow",
         (-6, -4): "Ropewalk Gardens", (6, 0): "Bell Field", (-1, -5): "Heron Common", (-7, 4): "Beacon Hill"}
FIRST_WORDS = ("Amber Anchor Aspen Barley Beacon Birch Bramble Cedar Clover Cobble Copper Crane Dove Elm Ember Fern "
               "Finch Flint Fox Hazel Heron Ivy Juniper Kestrel Lantern Lark Maple Moss Otter Pebble Pine Plum Reed "
               "Rowan Sage Sparrow Thistle Tide Willow Wren").split()
TRADES = {"food": ("Café", "Bakery", "Bistro", "Tea Room", "Inn", "Deli"),
          "shop": ("Books", "Cycles", "Flowers", "Market", "Toys", "Tailors"),
          "sight": ("Museum", "Theatre", "Gallery", "Library", "Tower", "Chapel")}
DISTRICTS = {"Old Town": (0.5, 0.6), "Weavers' End": (-5.4, 0.5), "Highgate": (1.5, 4.5), "Saltmarsh": (-3.5, -4.5),
             "Millside": (2.5, -4.4), "Eastbank": (6.5, 2.5)}
# Street corners, and the speed limit from each to the next.
TRIP = [(-4, -5, 50), (-4, 0, 30), (0, 0, 30), (0, 3, 30), (3, 3, 50), (3, -4, 50), (5, -4, 0)]
FLY_IN = [("The town", (0, 0), 7500), ("Linden Green", (-2.5, 2), 1500), ("Mill Meadow", (4.5, -4.5), 1500)]
FESTIVAL = datetime(2030, 6, 1, 10, tzinfo=timezone.utc)


def corner(column: float, row: float) -> Point:
    """Bends the street grid, so that it looks grown and not drawn."""
    return (column * 125 + 38 * math.sin(row * 0.55) + 14 * math.sin(column * 0.9 + row * 0.3),
            row * 105 + 55 * math.sin(column * 0.42) + 10 * math.cos(row * 1.1))


def street(start: Point, end: Point) -> Line:
    steps = max(1, round(4 * max(abs(end[0] - start[0]), abs(end[1] - start[1]))))
    return [corner(start[0] + (end[0] - start[0]) * i / steps, start[1] + (end[1] - start[1]) * i / steps)
            for i in range(steps + 1)]


def plot(left: float, bottom: float, right: float, top: float) -> Line:
    return (street((left, bottom), (right, bottom)) + street((right, bottom), (right, top))[1:]
            + street((right, top), (left, top))[1:] + street((left, top), (left, bottom))[1:])


@dataclass
class Town:
    """Each list holds a geometry and the values of its fields."""

    areas: list[tuple[Line, list[object]]] = field(default_factory=list)
    roads: list[tuple[Line, list[object]]] = field(default_factory=list)
    route: list[tuple[Line, list[object]]] = field(default_factory=list)
    places: list[tuple[Line, list[object]]] = field(default_factory=list)
    districts: list[tuple[Line, list[object]]] = field(default_factory=list)
    stops: list[tuple[Line, list[object]]] = field(default_factory=list)
    events: list[tuple[Line, list[object]]] = field(default_factory=list)
    boats: list[tuple[Line, list[object]]] = field(default_factory=list)


def add_block(town: Town, dice: random.Random, column: int, row: int) -> None:
    if (column, row) in PARKS:
        town.areas.append((plot(column + 0.07, row + 0.08, column + 0.93, row + 0.92),
                           ["park", PARKS[column, row], 4]))
        return
    bustle = math.exp(-(column ** 2 + row ** 2) / 45)
    for left, bottom in [(column + 0.12 + 0.26 * i, row + 0.14 + 0.39 * j) for i in range(3) for j in range(2)]:
        if dice.random() > 0.55 + 0.45 * bustle:
            continue
        town.areas.append((plot(left, bottom, left + dice.uniform(0.17, 0.24), bottom + dice.uniform(0.22, 0.34)),
                           ["building", "", 1]))
        if dice.random() < 0.08 + 0.6 * bustle:
            kind = dice.choice(("food", "food", "shop", "shop", "sight"))
            name = f"{dice.choice(FIRST_WORDS)} {dice.choice(TRADES[kind])}"
            town.places.append(([corner(left + 0.1, bottom + 0.13)], [name, kind, 2 if kind == "sight" else 1]))


def add_festival(town: Town, dice: random.Random) -> None:
    """A day of events on land, and an hour's regatta on the river."""
    for _ in range(260):
        start = FESTIVAL + timedelta(minutes=dice.uniform(0, 600))
        name = f"{dice.choice(FIRST_WORDS)} {dice.choice(('Concert', 'Parade', 'Fair', 'Dance', 'Reading', 'Tour'))}"
        town.events.append(([corner(dice.gauss(0, 2.6), abs(dice.gauss(0, 2.2)) - 0.8)],
                            [name, start, start + timedelta(minutes=dice.uniform(45, 180))]))
    for name in FIRST_WORDS[::2]:
        speed, head_start, phase = dice.uniform(0.05, 0.1), dice.uniform(-4, -1.5), dice.uniform(0, 6)
        for minute in range(61):
            position = corner(head_start + speed * minute, RIVER_ROW + 0.5 + 0.27 * math.sin(phase + minute / 7))
            town.boats.append(([position], [name, FESTIVAL + timedelta(minutes=minute)]))


def road(name: str, is_main: bool) -> list[object]:
    return ["main" if is_main else "side", name, 3 if is_main else 1]


def invent() -> Town:
    dice = random.Random(7)
    town = Town()
    town.areas.append((plot(-14, RIVER_ROW + 0.13, 14, RIVER_ROW + 0.87), ["water", "River Alder", 6]))
    for column in COLUMNS:
        for row in ROWS:
            if column < COLUMNS[-1]:
                town.roads.append((street((column, row), (column + 1, row)),
                                   road(FIRST_WORDS[2 * (row - ROWS[0])] + " Street", row in (0, 3, -4))))
            if row < ROWS[-1] and (row != RIVER_ROW or column in BRIDGES):
                town.roads.append((street((column, row), (column, row + 1)),
                                   road(FIRST_WORDS[2 * (column - COLUMNS[0]) + 1] + " Lane", column in (-4, 0, 3))))
            if column < COLUMNS[-1] and row < ROWS[-1] and row != RIVER_ROW:
                add_block(town, dice, column, row)
    town.route = [(street(start[:2], end[:2]), [start[2]]) for start, end in zip(TRIP, TRIP[1:])]
    town.districts = [([corner(*where)], [name, 8]) for name, where in DISTRICTS.items()]
    town.stops = [([corner(*where)], [name, scale]) for name, where, scale in FLY_IN]
    add_festival(town, dice)
    return town
