"""Limits on a case, well above real use, so that a slip of the finger is refused before it fills a machine."""

FORMAT = 1  # of the case file
FILE_BYTES = 1_000_000
FORMULA_LENGTH = 2_000
FORMULA_DEPTH = 64
EXPONENT = 100  # of a power of r, z or t
KEY_DEPTH = 16
CELLS = 5_000_000
STEPS = 10_000_000
FREQUENCIES = 100_000
TIMES = 100_000  # of a quasistatic analysis
MODES = 10_000
WAVENUMBERS = 100  # of a modal analysis
SUMMED = 2_048  # the highest wavenumber of a sum
BUCKLING_MODES, BUCKLING_WAVENUMBER = 200, 5_000
SPEEDS, WAVES, WAVES_IN_ALL = 5_000, 200, 100_000  # of a Campbell diagram
ORDERS, ORDER = 20, 1_000
PARAMETERS = 500
RUNS = 10_000  # of a sweep, times its named cases
