"""Brings the concordance's stored links up to date."""

import argparse

from . import read, worksheets
from .links import Links

parser = argparse.ArgumentParser(prog="python -m sphaerica.derivations.books", description=__doc__)
parser.add_argument("start", nargs="?", default="", help="of the worksheets' names, such as rudzki-1914/06")
parser.add_argument("--prune", action="store_true", help="only drop the links that are no longer proved")

if __name__ == "__main__":
    asked = parser.parse_args()
    chosen = {name: path for name, path in worksheets().items() if name.startswith(asked.start)}
    if not chosen:
        parser.error(f"no worksheet's name starts with {asked.start!r}")
    for name, path in chosen.items():
        links = Links(path, read(path)[1])
        if not asked.prune:
            links.store()
        print(name, *(f"dropped {row}" for row in links.prune()), sep="\n  ")
