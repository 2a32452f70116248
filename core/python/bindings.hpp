// The parts of the extension module, each in the file of its name. _core/portable.pyi types them.
#pragma once

#include <nanobind/nanobind.h>

namespace tupelo {
class Enumerator;
}

namespace tupelo::python {

namespace nb = nanobind;

class Engine;

nb::class_<Engine, Enumerator> bind_engine(nb::module_& module);
void bind_arithmetic(nb::class_<Engine, Enumerator>& engine);
void bind_words(nb::module_& module, nb::class_<Engine, Enumerator>& engine);
void bind_counter(nb::module_& module);
void bind_circuit(nb::module_& module);
void bind_paper_engine(nb::module_& module);

// All of the above.
void bind_all(nb::module_& module);

}  // namespace tupelo::python
