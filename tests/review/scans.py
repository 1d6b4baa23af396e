"""Stand-ins for the scan of a page. A worker imports this module, so it imports nothing slow."""

import os


def die(scanner):
    os._exit(1)


def process_of(number, scanner):
    return number, os.getpid()
