"""The peer of axifem_punch.py, on two threads. Usage: calculix_punch.py FOLDER"""

import os
import re
import subprocess
import sys
from pathlib import Path

from measure import CALCULIX

threads = os.environ | {"OMP_NUM_THREADS": "2", "OPENBLAS_NUM_THREADS": "2"}
subprocess.run([CALCULIX, "punch"], cwd=sys.argv[1], env=threads, stdout=subprocess.DEVNULL, check=True)
rows = [line.split() for line in Path(sys.argv[1], "punch.dat").read_text().splitlines() if re.match(r" +\d+ ", line)]
print("Answer:", rows[-1][2])
