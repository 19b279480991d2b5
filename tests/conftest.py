import os

from hypothesis import settings

# Two tests run at once, so each keeps to one thread, and a rank that waits gives up its core soon.
for threads in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "LP_NUM_THREADS", "VTK_SMP_MAX_THREADS"):
    os.environ.setdefault(threads, "1")
os.environ.setdefault("MPIR_CVAR_CH4_PROGRESS_THROTTLE", "1")
os.environ.setdefault("MPIR_CVAR_CH4_PROGRESS_THROTTLE_NO_PROGRESS_COUNT", "16")
EXAMPLES = int(os.environ.get("AXIFEM_TEST_EXAMPLES", "25"))  # fewer where a test runs again on several ranks
settings.register_profile("quick", derandomize=True, deadline=None, max_examples=EXAMPLES, database=None)
settings.load_profile("quick")

pytest_plugins = ["commands"]
