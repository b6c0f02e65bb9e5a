"""The `orogen` command."""

import signal
import sys

from . import _core


def main() -> int:
    # The command answers Ctrl-C itself, and Python's handler would raise again once it had.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _core.main(["orogen", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
