"""What mpirun has told this process. Imports nothing heavy."""

import os


def launched_ranks() -> int:
    """How many copies of this program the launcher says that it started."""
    sizes = (os.environ.get(name, "") for name in ("OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "MV2_COMM_WORLD_SIZE"))
    return max((int(size) for size in sizes if size.isdigit()), default=1)
