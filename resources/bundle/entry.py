"""The bundle's program: the `tpath` command, or one of its child processes."""

import os
import sys

from solver.runtime import worker

# The bundle's libraries are not for other programs, such as a viewer. Our own child finds them anew.
os.environ["PYINSTALLER_RESET_ENVIRONMENT"] = "1"
if sys.platform == "linux":
    os.environ.pop("LD_LIBRARY_PATH", None)
    if original := os.environ.pop("LD_LIBRARY_PATH_ORIG", None):
        os.environ["LD_LIBRARY_PATH"] = original

if sys.argv[1:2] == [worker.BUNDLE_FLAG]:
    worker.serve(int(sys.argv[2]))
else:
    from tpath_gui.main import main

    sys.exit(main())
