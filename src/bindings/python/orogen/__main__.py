"""The `orogen` command."""

import glob
import signal
import sys

from . import _core


def main() -> int:
    # The command answers Ctrl-C itself, and Python's handler would raise again once it had.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    words = sys.argv[1:]
    if sys.platform == "win32":
        # Windows leaves wildcards to each program.
        words = [path for word in words for path in sorted(glob.glob(word)) or [word]]
    return _core.main(["orogen", *words])


if __name__ == "__main__":
    sys.exit(main())
