#!/usr/bin/env python3
"""Write logs whose loggers and messages are the real log calls of installed Python packages, beside the truth.

usage: real_calls.py FOLDER SEED COUNT SOURCE...      SOURCE is a site-packages or standard-library folder

Each log is like a real one: a few loggers of one package, a few messages, some of them repeated many times.
The output holds other people's words, so score it and throw it away.
"""
import ast
import json
import logging
import os
import random
import re
import sys
import time
import warnings
from pathlib import Path

LEVELS = {"debug": 10, "info": 20, "warning": 30, "warn": 30, "error": 40, "exception": 40, "critical": 50}
COMMON = [
    ("%(asctime)s - %(name)s - %(levelname)s - %(message)s", None),
    ("%(asctime)s - %(levelname)s - %(name)s - %(message)s", None),
    ("%(levelname)s:%(name)s:%(message)s", None),
    ("%(levelname)s: %(message)s", None),
    ("[%(levelname)s] %(message)s", None),
    ("%(name)s - %(levelname)s - %(message)s", None),
    ("%(name)-12s: %(levelname)-8s %(message)s", None),
    ("%(asctime)s %(name)-12s %(levelname)-8s %(message)s", "%m-%d %H:%M"),
    ("{asctime:20} {name:16} {levelname:8} {message}", "%Y-%m-%d %H:%M:%S"),
    ("${asctime} ${levelname} ${name} ${message}", None),
    ("[%(asctime)s] {%(filename)s:%(lineno)d} %(levelname)s - %(message)s", None),
    ("[%(asctime)s] %(levelname)s [%(filename)s.%(funcName)s:%(lineno)d] %(message)s", "%a, %d %b %Y %H:%M:%S"),
    ("(%(process)d) %(asctime)s %(name)s (line %(lineno)s) | %(levelname)s %(message)s", None),
    ("%(asctime)s.%(msecs)d [%(name)s](%(process)d): %(levelname)s: %(message)s", "%H:%M:%S"),
    ("%(asctime)s [%(levelname)s] %(name)s: %(message)s", None),
    ("%(asctime)s - %(name)s - %(threadName)s - %(levelname)s - %(message)s", None),
    ("%(asctime)s | %(levelname)-8s | %(filename)s:%(funcName)s(%(lineno)d) | %(message)s", None),
    ("%(asctime)s :: %(levelname)s :: %(message)s", None),
    ("%(asctime)s : %(levelname)s : %(name)s : %(message)s", None),
    ("%(asctime)s:%(levelname)s:%(name)s:%(message)s", None),
    ("%(asctime)s:%(funcName)s:%(lineno)d:%(levelname)s:%(name)s:%(message)s", None),
    ("%(asctime)s|%(name)s|%(levelname)s|%(message)s", None),
    ("%(asctime)s|%(levelname)s|%(name)s|%(message)s", "%y/%m/%d %H:%M:%S"),
    ("[%(levelname)-5.5s %(asctime)s] %(message)s", None),
    ("%(asctime)s — %(name)s — %(levelname)s — %(message)s", "%d-%b-%y %H:%M:%S"),
    ("parent: %(name)s [%(levelname)s] %(message)s", None),
]
SPACED = [
    "%(asctime)s %(name)s %(levelname)s %(message)s",
    "%(asctime)s %(levelname)s %(name)s %(message)s",
    "%(asctime)s %(levelname)s %(name)s: %(message)s",
    "%(asctime)s %(levelname)-8s [%(name)s] %(message)s",
    "%(asctime)s %(levelname)s %(message)s",
    "%(asctime)s [%(levelname)s] %(message)s",
    "%(levelname)s %(asctime)s %(name)s %(process)d %(message)s",
    "%(levelname)s %(name)s %(message)s",
]
FORMATS = COMMON + [(fmt, None) for fmt in SPACED] * 3
TRACEBACK = (
    'Traceback (most recent call last):\n  File "/srv/shop/db.py", line 88, in query\n'
    '    raise RuntimeError("ERROR: deadlock detected")\nRuntimeError: ERROR: deadlock detected'
)
PLACEHOLDER = re.compile(r"%(?:\(\w+\))?[-+0-9.]*([sdrfix])")
LOG_CALL = re.compile(rb"(?i)log\S*\.(?:debug|info|warn|warning|error|exception|critical)\(")
WORDS = ["default", "orders", "web-1", "/srv/app/data.csv", "tasks.send_mail", "8000", "0.25", "None", "'alpha'", "10.0.0.7:5432"]


def style_of(fmt):
    return "%" if "%(" in fmt else "$" if "${" in fmt else "{"


def calls_in(path):
    """Yield (level, function, line, format string) for each log call with a literal message."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            tree = ast.parse(path.read_bytes())
    except (SyntaxError, ValueError):
        return
    for function in (node for node in ast.walk(tree) if isinstance(node, (ast.FunctionDef, ast.AsyncFunctionDef))):
        for call in (node for node in ast.walk(function) if isinstance(node, ast.Call)):
            if getattr(call.func, "attr", None) not in LEVELS or "log" not in ast.unparse(call.func.value).lower():
                continue
            text = getattr(call.args[0], "value", None) if call.args else None
            is_one_line = isinstance(text, str) and text.isprintable() and text == text.strip()
            if is_one_line and re.search("[A-Za-z]{2}", PLACEHOLDER.sub("", text)):
                yield LEVELS[call.func.attr], function.name, call.lineno, text


def packages_in(sources):
    packages = {}
    for source in map(Path, sources):
        for path in sorted(source.rglob("*.py")):
            parts = [part for part in path.relative_to(source).with_suffix("").parts if part != "__init__"]
            is_module = parts and all(map(str.isidentifier, parts)) and not {"test", "tests"} & set(parts)
            if not is_module or not LOG_CALL.search(path.read_bytes()):
                continue
            calls = sorted(set(calls_in(path)))
            if calls:
                packages.setdefault(parts[0], {})[".".join(parts)] = calls
    return [modules for _, modules in sorted(packages.items()) if sum(map(len, modules.values())) >= 5]


def write_case(stem, modules, rng):
    fmt, datefmt = rng.choice(FORMATS)
    formatter = logging.Formatter(fmt, datefmt, style_of(fmt))
    is_dotless = rng.random() < 0.35
    chosen = rng.sample(sorted(modules), min(len(modules), rng.randint(1, 4)))
    calls = [(module, *rng.choice(modules[module])) for module in chosen for _ in range(rng.randint(1, 4))]
    weights = [rng.random() ** 3 + 0.02 for _ in calls]
    text, truths, created = "", [], 1774000000.0
    for module, level, function, number, template in rng.choices(calls, weights, k=60):
        words = random.Random(template)
        message = PLACEHOLDER.sub(lambda found: words.choice(WORDS) if found[1] in "sr" else str(rng.randrange(2000)), template)
        message = message.replace("%%", "%")
        last = module.rsplit(".", 1)[-1]
        record = logging.LogRecord(last if is_dotless else module, level, f"/srv/app/{last}.py", number, message, (), None, function)
        created += rng.randrange(1, 3000) / 1000
        record.created, record.msecs, record.process = created, int(created % 1 * 1000), 4242
        truth = {"line": text.count("\n") + 1, "levelno": level, "message": message, "exact": True}
        if level == 40 and rng.random() < 0.3:
            record.exc_text, truth["exception"] = TRACEBACK, True
        if "%(name" in fmt or "{name" in fmt:
            truth["logger"] = record.name
        text += formatter.format(record) + "\n"
        truths.append(truth)
    Path(f"{stem}.log").write_text(text, encoding="utf-8")
    Path(f"{stem}.expected.jsonl").write_text("".join(json.dumps(truth) + "\n" for truth in truths), encoding="utf-8")


def write_cases(folder, seed, count, sources):
    os.environ["TZ"] = "UTC"
    time.tzset()
    rng, packages = random.Random(seed), packages_in(sources)
    Path(folder).mkdir(parents=True, exist_ok=True)
    for number in range(count):
        write_case(Path(folder) / f"{number:03}", rng.choice(packages), rng)


if __name__ == "__main__":
    if len(sys.argv) < 5:
        sys.exit(__doc__)
    write_cases(sys.argv[1], int(sys.argv[2]), int(sys.argv[3]), sys.argv[4:])
