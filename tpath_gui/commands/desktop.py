"""`tpath desktop`: add the launcher for the current user, or remove it."""

import argparse

from tpath_gui.desktop import launcher


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the arguments of `tpath desktop`."""
    parser.add_argument(
        "action", choices=["add", "remove"], help='the launcher, and "Open with" for graphs and tables'
    )


def run(options: argparse.Namespace) -> int:
    """Add or remove the launcher, and say what was done."""
    if options.action == "add":
        print(f"Added {launcher.add()}")
    elif launcher.is_added():
        print(f"Removed {launcher.remove()}")
    else:
        print("There is no launcher to remove")
    return 0
