"""The `tpath` command: open the window, or run a subcommand without one."""

import argparse
import errno
import glob
import io
import os
import sys
from collections.abc import Sequence
from difflib import get_close_matches
from importlib import import_module

from solver import TPathError
from tpath_gui.commands import BAD_INPUT, CLOSED_PIPE, COMMANDS, INTERRUPTED, Parser, complain
from tpath_gui.desktop import libraries


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command with these arguments, or with the program's own. Returns the exit status."""
    arguments = list(sys.argv[1:] if argv is None else argv)
    _prepare_streams()
    try:
        if arguments and arguments[0] in COMMANDS:
            status = _run_command(arguments[0], arguments[1:])
        else:
            status = _open_window(arguments)
        print(end="", flush=True)  # A closed pipe must show here, not at exit.
        return status
    except TPathError as error:
        complain(str(error))
        return BAD_INPUT
    except KeyboardInterrupt:
        return INTERRUPTED
    except ImportError as error:
        if "cannot open shared object file" not in str(error):
            raise
        diagnosis = libraries.diagnosis()
        if not diagnosis:
            raise
        complain(diagnosis)
        return BAD_INPUT
    except OSError as error:
        if not _is_closed_pipe(error):
            raise
        # The reader has left, as `head` does; the flush at exit would complain again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return CLOSED_PIPE


def _prepare_streams() -> None:
    """Keep a legacy code page from turning an arrow or a name into a crash, or a file into escapes."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            to_file = sys.platform == "win32" and not stream.isatty()
            stream.reconfigure(encoding="utf-8" if to_file else None, errors="backslashreplace")


def _is_closed_pipe(error: OSError) -> bool:
    if isinstance(error, BrokenPipeError):
        return True
    return sys.platform == "win32" and error.errno == errno.EINVAL and error.filename is None


def _parsed(parser: Parser, arguments: list[str]) -> argparse.Namespace:
    options = parser.parse_args(arguments)
    if "files" in options:
        options.files = [path for name in options.files for path in _expand_wildcards(name)]
    return options


def _expand_wildcards(name: str) -> list[str]:
    """The files that a name with `*` or `?` stands for, since Windows's shells leave that to us.

    Brackets are ordinary characters, as they are there.
    """
    if os.path.lexists(name):
        return [name]
    return sorted(glob.glob(name.replace("[", "[[]"))) or [name]


def _run_command(name: str, arguments: list[str]) -> int:
    command = import_module(f"tpath_gui.commands.{name}")
    parser = Parser(prog=f"tpath {name}", description=COMMANDS[name])
    command.configure(parser)
    status: int = command.run(_parsed(parser, arguments))
    return status


def _open_window(arguments: list[str]) -> int:
    listing = "\n".join(f"  {name:10}{summary}" for name, summary in COMMANDS.items())
    parser = Parser(
        prog="tpath",
        usage="tpath [FILE...]\n       tpath COMMAND ...",
        description="Open the T-Path window, or run a command with no display.",
        epilog=f"commands (each takes --help):\n{listing}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("files", nargs="*", metavar="FILE", help="graphs and schedules to open")
    parser.add_argument("--version", action="store_true", help="print the version and exit")
    options = _parsed(parser, arguments)
    if options.version:
        from importlib.metadata import version

        print(f"tpath {version('tpath')}")
        return 0
    if options.files:
        _refuse_misspelt_command(parser, options.files[0])
    from tpath_gui.application import launch

    return launch(options.files)


def _refuse_misspelt_command(parser: Parser, word: str) -> None:
    if not word.isalpha() or os.path.exists(word):
        return
    if meant := get_close_matches(word, COMMANDS, 1):
        parser.error(f'there is no command or file "{word}"; did you mean {meant[0]}?')
