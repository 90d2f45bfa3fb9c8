"""Start the command. Python exits 1 on any crash, and here 1 must mean refuted and nothing else.

So nothing that can fail is imported outside ``main``, not even the table of exit codes.
"""

import os
import sys


def _start() -> None:
    import certify.running.search_path as search_path

    if __name__ == "__main__" and not sys.flags.safe_path and sys.path[0] != search_path.PROJECT:
        search_path.add_last(sys.path.pop(0))  # `python -m` puts the current folder first
    if clash := search_path.clash():
        print(f"error: {clash}", file=sys.stderr)
        sys.exit(2)
    try:
        from certify.cli import main
    except SystemExit as error:
        raise ImportError("a library ended the process") from error
    main()


def main() -> None:
    try:
        _start()
    except SystemExit:
        raise
    except KeyboardInterrupt:
        os._exit(130)
    except BrokenPipeError:
        os._exit(141)
    except BaseException:
        try:
            sys.excepthook(*sys.exc_info())
            said = "error: lp-certify itself failed, so nothing is certified or refuted"
            print(said, file=sys.stderr, flush=True)
        finally:
            os._exit(70)


if __name__ == "__main__":
    main()
