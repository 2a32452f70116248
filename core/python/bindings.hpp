// The parts of the extension module, each in the file of its name. _core/portable.pyi types them.
#pragma once

#include "python/arrays.hpp"
#include "search/enumerator.hpp"

namespace tupelo::python {

class Engine;

nb::class_<Engine, Enumerator> bind_engine(nb::module_& module);
void bind_arithmetic(nb::class_<Engine, Enumerator>& engine);
void bind_counter(nb::module_& module);
void bind_circuit(nb::module_& module);
void bind_paper_engine(nb::module_& module);

}  // namespace tupelo::python
