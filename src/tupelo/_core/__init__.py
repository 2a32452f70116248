"""The compiled inner loops: arrays in, assignments and counters out.

There is a module that runs anywhere and, on x86-64, one whose table kernels use AVX2. Set
TUPELO_KERNELS=portable to use the first even where the second would run.
"""

import importlib
import os
from typing import TYPE_CHECKING

from tupelo._core import portable

if TYPE_CHECKING:
    kernels = portable
elif portable.has_avx2() and os.environ.get("TUPELO_KERNELS") != "portable":
    try:
        kernels = importlib.import_module("tupelo._core.avx2")
    except ModuleNotFoundError:  # a build for several architectures at once has none
        kernels = portable
else:
    kernels = portable

__all__ = ["kernels"]
