"""Logs COUNT records to stderr through a StreamHandler, and writes what one cost, in microseconds, to FILE."""
import logging
import sys
import time


def main(count: int, path: str) -> None:
    logging.basicConfig(level=logging.INFO, format="%(asctime)s %(levelname)s %(name)s: %(message)s")
    logger = logging.getLogger("shop.api.orders")
    start = time.perf_counter()
    for number in range(count):
        logger.info("order %d shipped to %s", number, "Lisbon", extra={"request_id": "c0ffee", "ms": 12})
    cost = (time.perf_counter() - start) / count * 1e6
    with open(path, "w") as file:
        file.write(str(cost))


if __name__ == "__main__":
    main(int(sys.argv[1]), sys.argv[2])
