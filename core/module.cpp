// The entry point of an extension module: `portable` or, on x86-64, `avx2`.
#include "python/bindings.hpp"

// One more step of expansion, so that NB_MODULE sees the name and not the macro.
#define TUPELO_MODULE(name) NB_MODULE(name, module)
TUPELO_MODULE(TUPELO_KERNELS) { tupelo::python::bind_all(module); }  // NOLINT
