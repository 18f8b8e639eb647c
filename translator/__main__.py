"""`python -m translator` is `fzn-hallset`."""

import sys

from translator.cli import main

sys.exit(main())
