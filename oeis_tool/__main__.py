"""The start of the `oeis-tool` command, and of `python -m oeis_tool`."""

import atexit
import gc
import os
import sys


def run() -> None:
    # Collecting garbage among the imports, and once more at the end, would be a fifth of a small job.
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # numpy would start threads that we never use
    try:
        from oeis_tool.cli import main
        from oeis_tool.cli.process import run_as_process

        run_as_process(main)
    except KeyboardInterrupt:  # among the imports
        sys.exit(130)


if __name__ == "__main__":
    run()
