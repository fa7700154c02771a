import sys

from chsp_companion.cli import main

sys.exit(main())
