"""The commands `polya` and `polya-crystal`."""

import importlib.util
import os
import signal
import sys

from polya import _native


def main() -> None:
    """Run the command on the process's arguments, and exit with its status."""
    # Python's own handler would wait for the engine to return.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    sys.exit(_native.main(["polya", *sys.argv[1:]]))


def crystal() -> None:
    """Run `polya-crystal`, or say what to install."""
    needed = ("ase", "gemmi", "scipy", "spglib")
    if missing := [name for name in needed if importlib.util.find_spec(name) is None]:
        advice = "install them with: pip install 'polya-orbits[crystal]'"
        print(f"error: polya-crystal needs {', '.join(missing)}; {advice}", file=sys.stderr)
        sys.exit(2)
    # The matrices are small, and the engine needs the cores.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    from polya.crystal._command import run

    sys.exit(run(sys.argv[1:]))


if __name__ == "__main__":
    main()
