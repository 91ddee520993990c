"""A progress bar on standard error, when that is a terminal."""

import sys
from contextlib import AbstractContextManager, nullcontext

from solver import Result


class Progress:
    """A bar that counts the files that are done, and shows the best plan so far for the one under way."""

    def __init__(self, files: int) -> None:
        self._bar = None
        if sys.stderr is not None and sys.stderr.isatty():
            from tqdm import tqdm

            layout = None if files > 1 else "{elapsed}{postfix}"
            self._bar = tqdm(
                total=files, unit="file", bar_format=layout, leave=False, miniters=0, dynamic_ncols=True
            )

    def advance(self) -> None:
        """Count one more file as done."""
        if self._bar is not None:
            self._bar.set_postfix_str("", refresh=False)
            self._bar.update()

    def show(self, result: Result) -> None:
        """Show the latest result for the file under way."""
        if self._bar is not None:
            self._bar.set_postfix_str(result.summary(), refresh=False)
            self._bar.update(0)

    def paused(self) -> AbstractContextManager[object]:
        """Take the bar off the screen while something else is printed."""
        return nullcontext() if self._bar is None else self._bar.external_write_mode()

    def close(self) -> None:
        """Take the bar off the screen for good."""
        if self._bar is not None:
            self._bar.close()
