"""Makes DEBUG calls that LIBRARY drops, and writes what one cost, in microseconds, to FILE."""
import importlib
import logging
import sys
import timeit
from typing import Any

CALLS, ROUNDS = 20_000, 15


def logger_at_info(library: str) -> Any:
    logging.basicConfig(level=logging.INFO)
    if library == "logging":
        return logging.getLogger("shop.db")
    if library == "loguru":
        logger = importlib.import_module("loguru").logger
        logger.remove()
        logger.add(sys.stderr, level="INFO")
        return logger
    structlog = importlib.import_module("structlog")
    if library == "structlog":
        structlog.configure(wrapper_class=structlog.make_filtering_bound_logger(logging.INFO))
    else:
        processors = [structlog.stdlib.filter_by_level, structlog.processors.JSONRenderer()]
        structlog.configure(processors, structlog.stdlib.BoundLogger, logger_factory=structlog.stdlib.LoggerFactory())
    return structlog.get_logger("shop.db").bind()


def main(library: str, path: str) -> None:
    logger = logger_at_info(library)
    seconds = min(timeit.repeat(lambda: logger.debug("order %d shipped", 7), number=CALLS, repeat=ROUNDS))
    with open(path, "w") as file:
        file.write(str(seconds / CALLS * 1e6))


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2])
