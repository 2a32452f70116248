// The entry point of an extension module: `portable` or, on x86-64, `avx2`.
#include <nanobind/nanobind.h>

namespace tupelo::python {
void bind_all(nanobind::module_& module);
}

// One more step of expansion, so that NB_MODULE sees the name and not the macro.
#define TUPELO_MODULE(name) NB_MODULE(name, module)
TUPELO_MODULE(TUPELO_KERNELS) { tupelo::python::bind_all(module); }  // NOLINT
