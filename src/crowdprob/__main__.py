"""`python -m crowdprob` is the same as `crowdprob`."""

import sys

from crowdprob.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
