"""`python -m ktcover` runs the command, also where its folder is not on PATH."""

import os
import sys

from ._installation import find_binary

if __name__ == "__main__":
    os.execv(find_binary(), ["ktcover", *sys.argv[1:]])
