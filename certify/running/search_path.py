"""A user's folder on ``sys.path`` never hides a library, or one of lp-certify's own packages."""

import os
import sys

OURS = ("certify", "instances", "lp_models")
PROJECT = os.path.abspath(os.path.join(__file__, "..", "..", ".."))


def namesake(folder: str, package: str) -> str | None:
    """The user's own file or folder that has the name of one of our packages."""
    paths = (os.path.join(folder, package + ending) for ending in (".py", ""))
    return None if folder == PROJECT else next(filter(os.path.exists, paths), None)


def add_last(folder: str) -> None:
    # An editable install is found only after all of sys.path, unless it is put there.
    if PROJECT not in sys.path and any(namesake(folder, package) for package in OURS):
        sys.path.append(PROJECT)
    sys.path.append(folder)


def clash() -> str | None:
    """What to tell a user whose own module is found in place of ours."""
    from importlib.util import find_spec

    for package in OURS:
        if not (spec := find_spec(package)):
            continue
        found = spec.origin or next(iter(spec.submodule_search_locations or ()), package)
        if not os.path.exists(os.path.join(os.path.dirname(found), "__init__.pyi")):
            return f"{found!r} hides lp-certify's package {package}: rename it, or move it away"
    return None
