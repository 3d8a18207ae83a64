"""Starts peer B again in a tuned environment. Import it before NumPy."""

import os
import sys

# One thread to a process. And glibc must keep freed arrays, or each new one costs page faults.
TUNING = {
    "OPENBLAS_NUM_THREADS": "1",
    "MALLOC_MMAP_THRESHOLD_": str(2**25),
    "MALLOC_TRIM_THRESHOLD_": str(2**30),
}
if not TUNING.items() <= os.environ.items():
    os.execve(sys.executable, sys.orig_argv, os.environ | TUNING)

CORES = len(os.sched_getaffinity(0))
