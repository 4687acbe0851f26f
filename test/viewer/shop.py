"""A program that logs, waits for a signal, and has last words."""
import logging
import os
import signal
import sys
import time

logging.basicConfig(level=os.environ.get("LEVEL", "DEBUG"), format="%(asctime)s %(levelname)s %(name)s: %(message)s")
if "stubborn" in sys.argv:
    signal.signal(signal.SIGINT, lambda *_: logging.getLogger("shop").warning("not stopping"))

try:
    logging.getLogger("shop.db").debug("select from orders")
    logging.getLogger("shop.api").warning("slow request")
    try:
        {}["card"]
    except KeyError:
        logging.getLogger("shop.billing").exception("charge failed")
    logging.getLogger("shop").info("ready as process %d", os.getpid())
    while "exit" not in sys.argv:
        if "chatty" in sys.argv:
            logging.getLogger("shop.db").debug("polling")
        time.sleep(0.05)
    sys.exit(3)
except KeyboardInterrupt:
    time.sleep(0.1)
    logging.getLogger("shop").info("closed the till")
