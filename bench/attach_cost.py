"""Logs COUNT records to stderr through a StreamHandler, and writes what one cost, in microseconds, to FILE."""
import json
import logging
import sys
import time


def main(count: int, path: str) -> None:
    logging.basicConfig(level=logging.INFO, format="%(asctime)s %(levelname)s %(name)s: %(message)s")
    logger = logging.getLogger("shop.api.orders")
    wall, cpu = time.perf_counter(), time.process_time()
    for number in range(count):
        logger.info("order %d shipped to %s", number, "Lisbon", extra={"request_id": "c0ffee", "ms": 12})
    cost = {"wall": (time.perf_counter() - wall) / count * 1e6, "cpu": (time.process_time() - cpu) / count * 1e6}
    with open(path, "w") as file:
        json.dump(cost, file)


if __name__ == "__main__":
    main(int(sys.argv[1]), sys.argv[2])
