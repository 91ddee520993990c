import sys

from tpath_gui.main import main

sys.exit(main())
