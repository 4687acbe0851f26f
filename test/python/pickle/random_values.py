"""Print seeded values, a line for each: the JSON that they should become, then their pickles in every protocol."""
import collections
import datetime
import decimal
import json
import math
import pathlib
import pickle
import random
import struct
import sys
import uuid

rng = random.Random(int(sys.argv[1]))
CHARACTERS = "ab \\'\"\n\r\t\0\x1a\x7f\x80\xe9\xffu\u2028\u65e5\ufffd\udc80\U0001f600"


class Plain:
    def __init__(self, first, second):
        self.first, self.second = first, second


class Slotted:
    __slots__ = ("only",)

    def __getstate__(self):
        return None, {"only": self.only}


def text():
    return "".join(rng.choices(CHARACTERS, k=rng.choice([0, 1, 3, 8, 300])))


def zone():
    return rng.choice([None, datetime.timezone.utc, datetime.timezone(datetime.timedelta(seconds=rng.randint(-1400, 1400) * 30))])


def moment():
    start = datetime.datetime(1, 1, 1, tzinfo=zone())
    later = datetime.timedelta(rng.randrange(3_000_000), rng.randrange(86400), rng.choice([0, 7, 999999]))
    return (start + later).replace(fold=rng.randrange(2))


def slotted(value):
    made = Slotted()
    made.only = value
    return made


SCALARS = [
    lambda: rng.choice([None, True, False, 0.0, -0.0, 1.0, 1e16, 1e-5, math.inf, -math.inf, math.nan]),
    lambda: rng.choice([1, -1]) * (2 ** rng.choice([0, 7, 8, 15, 16, 31, 32, 47, 53, 63, 64, 2100]) + rng.randint(-1, 1)),
    lambda: struct.unpack("d", rng.randbytes(8))[0],
    lambda: rng.random() * 10 ** rng.randint(-6, 18),
    text,
    lambda: rng.choice([bytes, bytearray])(rng.randbytes(rng.choice([0, 2, 40, 300]))),
    moment,
    lambda: moment().date(),
    lambda: moment().timetz(),
    lambda: datetime.timedelta(rng.randint(-2, 2), rng.randrange(86400), rng.choice([0, 50])),
    lambda: decimal.Decimal(rng.randrange(10**30)).scaleb(rng.randint(-40, 3)),
    lambda: uuid.UUID(int=rng.getrandbits(rng.choice([8, 128]))),
    lambda: pathlib.PurePosixPath(rng.choice(["", "/", "/srv/a b.txt", "a/b"])),
    lambda: pathlib.PureWindowsPath(rng.choice(["C:\\a\\b", "a\\b", "C:a", "\\\\host\\share\\a"])),
    lambda: complex(rng.randint(-1, 1), rng.randint(-4, 4) / 2),
]


def value(depth):
    if depth == 0 or rng.random() < 0.3:
        return rng.choice(SCALARS)()
    items = [value(depth - 1) for _ in range(rng.randrange(5))]
    named = {text(): item for item in items}
    return rng.choice([
        items, tuple(items), items + items, named, collections.OrderedDict(named), collections.defaultdict(list, named),
        collections.deque(items), {rng.randrange(9)}, frozenset([text()]), set(), Plain(items, named), slotted(items),
    ])


def expected(item):
    if isinstance(item, dict):
        return {key: expected(member) for key, member in item.items()}
    if isinstance(item, (list, tuple, set, frozenset, collections.deque)):
        return [expected(member) for member in item]
    if isinstance(item, (Plain, Slotted)):
        state = vars(item) if isinstance(item, Plain) else {"only": item.only}
        return {"__class__": f"__main__.{type(item).__name__}", **expected(state)}
    if isinstance(item, (bytes, bytearray)):
        return repr(bytes(item))
    if item is None or isinstance(item, (int, str)) or (isinstance(item, float) and math.isfinite(item)):
        return item
    return str(item)


for _ in range(int(sys.argv[2])):
    made = value(3)
    pickles = [pickle.dumps(made, protocol).hex() for protocol in range(6)]
    print(json.dumps([json.dumps(expected(made), separators=(",", ":")), *pickles]))
