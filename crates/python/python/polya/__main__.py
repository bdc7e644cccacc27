"""The `polya` command."""

import signal
import sys

from polya import _native


def main() -> None:
    """Run the command on the process's arguments, and exit with its status."""
    # Python's own handler would wait for the engine to return.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    sys.exit(_native.main(["polya", *sys.argv[1:]]))


if __name__ == "__main__":
    main()
