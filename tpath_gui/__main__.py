"""`python -m tpath_gui`, which is the `tpath` command."""

import os
import sys

# `python -m` puts the working folder first on the path, where a user's own solver.py would hide ours.
if not sys.flags.safe_path and sys.path[0] != os.path.dirname(os.path.dirname(__file__)):
    del sys.path[0]

from tpath_gui.main import main

sys.exit(main())
