#!/usr/bin/env python3
"""Write logs made of the real log calls of Python packages or C programs, each line with its format string.

usage: pattern_cases.py SEED COUNT SOURCE...      SOURCE is a site-packages folder, or a compiled program

Each line of the output is one log: {"package": ..., "lines": [...], "formats": [...]}. A log has 2,000 records from up
to 60 calls of one package, a few of them frequent. Each placeholder gets a kind of value, and values of that kind.
"""
import ast
import json
import random
import re
import sys
import warnings
from pathlib import Path
from typing import Callable, Iterator, NamedTuple

LEVELS = {"debug": "DEBUG", "info": "INFO", "warning": "WARNING", "warn": "WARNING", "error": "ERROR",
          "exception": "ERROR", "critical": "CRITICAL"}
PLACEHOLDER = re.compile(r"%(?:\(\w+\))?[-+#0-9.]*([sdrfixg])")
C_NUMBER = re.compile(r"%[-+#0-9.]*[hljz]*[diu]")
NAMES = """alice bob carol dave erin frank grace heidi ivan judy mallory oscar peggy trent victor wendy admin guest
    orders billing default reports search images staging primary replica mail cache main backup alpha beta""".split()
ERRORS = ["Connection refused", "timed out", "[Errno 2] No such file or directory", "Broken pipe", "Permission denied"]
Maker = Callable[[random.Random], object]
KINDS: list[tuple[int, Maker]] = [
    (22, lambda rng: rng.randrange(10 ** rng.randint(1, 6))),
    (5, lambda rng: round(rng.random() * 100, 3)),
    (8, lambda rng: f"{rng.getrandbits(32):08x}"),
    (8, lambda rng: f"10.0.{rng.randrange(9)}.{rng.randrange(255)}:{rng.randrange(1024, 65000)}"),
    (10, lambda rng: "/" + "/".join(rng.sample(NAMES, rng.randint(1, 3))) + rng.choice(["", ".py", ".json"])),
    (3, lambda rng: f"https://{rng.choice(NAMES)}.example.com/{rng.choice(NAMES)}?page={rng.randrange(9)}"),
    (7, lambda rng: f"{rng.choice(NAMES)}-{rng.randrange(40)}"),
    (6, lambda rng: f"{rng.choice(NAMES)}.{rng.choice(NAMES)}_{rng.choice(NAMES)}"),
    (16, lambda rng: rng.choice(NAMES)),
    (2, lambda rng: rng.choice([True, False, None])),
    (3, lambda rng: [rng.randrange(99) for _ in range(rng.randrange(5))]),
    (3, lambda rng: {name: rng.randrange(9) for name in rng.sample(NAMES, rng.randrange(3))}),
    (3, lambda rng: f"<{rng.choice(NAMES).title()} object at 0x{rng.getrandbits(40):x}>"),
    (4, lambda rng: rng.choice(ERRORS)),
]


class Call(NamedTuple):
    logger: str
    level: str
    text: str


def format_of(argument: ast.expr) -> object:
    if isinstance(argument, ast.JoinedStr):
        return "".join(str(part.value) if isinstance(part, ast.Constant) else "%s" for part in argument.values)
    return argument.value if isinstance(argument, ast.Constant) else None


def calls_in(path: Path, logger: str) -> Iterator[Call]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            tree = ast.parse(path.read_bytes())
    except (SyntaxError, ValueError):
        return
    for call in ast.walk(tree):
        if not (isinstance(call, ast.Call) and isinstance(call.func, ast.Attribute) and call.args):
            continue
        if call.func.attr not in LEVELS or "log" not in ast.unparse(call.func.value).lower():
            continue
        text = format_of(call.args[0])
        if isinstance(text, str) and text.isprintable() and re.search("[A-Za-z]{2}", PLACEHOLDER.sub("", text)):
            yield Call(logger, LEVELS[call.func.attr], text.strip())


def packages_in(folders: list[str]) -> list[tuple[str, list[Call]]]:
    packages: dict[str, dict[str, Call]] = {}
    for folder in map(Path, folders):
        for path in sorted(folder.rglob("*.py")):
            parts = path.relative_to(folder).with_suffix("").parts
            if all(map(str.isidentifier, parts)) and not {"test", "tests"} & set(parts) and b"log" in path.read_bytes():
                for call in calls_in(path, ".".join(parts)):
                    packages.setdefault(parts[0], {})[PLACEHOLDER.sub("%s", call.text)] = call
    return [(name, list(calls.values())) for name, calls in sorted(packages.items()) if len(calls) >= 15]


def calls_of_program(path: Path) -> list[Call]:
    """A binary keeps no calls, only strings: those that read like a sentence with a placeholder are taken for them."""
    calls: dict[str, Call] = {}
    for found in re.finditer(rb"(?<=\0)[ -~]{10,160}(?=\n?\0)", path.read_bytes()):
        text = C_NUMBER.sub("%d", found[0].decode().replace("%m", "%s")).strip()
        if PLACEHOLDER.search(text) and re.search("[a-z]{3} [a-z]{2}", text) and "%" not in PLACEHOLDER.sub("", text):
            calls[PLACEHOLDER.sub("%s", text)] = Call(path.name, "INFO", text)
    return list(calls.values())


def values_for(conversion: str, rng: random.Random) -> list[str]:
    """What one placeholder prints in a log: always the same, a few values, or many."""
    make = KINDS[0][1] if conversion not in "sr" else rng.choices([make for _, make in KINDS], [n for n, _ in KINDS])[0]
    return [(repr if conversion == "r" else str)(make(rng)) for _ in range(rng.choice([1, 2, 4, 12, 200, 200]))]


def write_log(package: str, all_calls: list[Call], rng: random.Random) -> str:
    calls = rng.sample(all_calls, min(len(all_calls), rng.randint(10, 60)))
    values = {call: [values_for(found[1], rng) for found in PLACEHOLDER.finditer(call.text)] for call in calls}
    records = rng.choices(calls, [1 / rank ** 1.2 for rank in range(1, len(calls) + 1)], k=2000)
    lines = []
    for call in records:
        slots = iter(values[call])
        message = PLACEHOLDER.sub(lambda _: rng.choice(next(slots)), call.text).replace("%%", "%")
        lines.append(json.dumps({"level": call.level, "logger": call.logger, "message": message}))
    return json.dumps({"package": package, "lines": lines, "formats": [call.text for call in records]})


if __name__ == "__main__":
    if len(sys.argv) < 4:
        sys.exit(__doc__)
    generator, found_packages = random.Random(int(sys.argv[1])), packages_in(sys.argv[3:])
    found_packages += [(path.name, calls_of_program(path)) for path in map(Path, sys.argv[3:]) if path.is_file()]
    for number in range(int(sys.argv[2])):
        print(write_log(*found_packages[number % len(found_packages)], generator))
