"""`python -m hallset` is `hallset`."""

import sys

from hallset.cli import main

if __name__ == "__main__":
    sys.exit(main())
