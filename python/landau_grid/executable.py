"""Finds `landau`, and says how to install what is missing."""

from __future__ import annotations

import os
import shutil

from .errors import LandauError

INSTALL = (
    "In a clone of landau-grid, run `npm install && npm link`. Or set LANDAU_BIN to an "
    "installed landau, such as node_modules/.bin/landau."
)
INSTALL_NODE = "Install Node 20.19 or later from https://nodejs.org, and put it on the PATH."


def find_command() -> list[str]:
    """The words that start `landau`."""
    named = os.path.expanduser(os.environ.get("LANDAU_BIN", ""))
    path = named if os.path.isfile(named) else shutil.which(named or "landau")
    node = shutil.which("node")
    if path is None:
        missing = f"LANDAU_BIN is {named}, and no such file exists"
        cause = missing if named else "The command landau is not on the PATH"
        cures = [INSTALL] if node else [INSTALL_NODE, INSTALL]
        raise LandauError(f"{cause}. {' '.join(cures)}")
    if not os.path.realpath(path).endswith(".js"):
        return [os.path.abspath(path)]
    if node is None:
        raise LandauError(f"landau needs Node, which is not on the PATH. {INSTALL_NODE}")
    return [node, os.path.abspath(path)]


def explain_failed_start(command: list[str], complaint: str) -> LandauError:
    if "unknown command" in complaint:
        return LandauError(f"{command[-1]} is older than this package. Upgrade it. {INSTALL}")
    cure = INSTALL if shutil.which("node") else INSTALL_NODE
    return LandauError(f"{command[-1]} did not start: {complaint or 'it is not landau.'} {cure}")
