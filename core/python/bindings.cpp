#include "python/bindings.hpp"

#include "python/engine.hpp"
#include "search/enumerator.hpp"

namespace tupelo::python {
namespace {

// Whether this processor, and the system, can run the other build. Keep in step with its flags.
bool has_avx2() {
#if defined(__x86_64__) && defined(__GNUC__)
  return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") &&
         __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("popcnt");
#else
  return false;
#endif
}

auto solutions(Enumerator& engine, std::uint32_t most, std::uint32_t width,
               std::uint64_t patience) {
  std::vector<Code> values;
  const std::size_t rows =
      unlocked([&] { return engine.solutions(most, width, patience, values); });
  return to_numpy(std::move(values), {rows, width});
}

auto domain(const Enumerator& engine, Var x) {
  bitset_size(engine.domains(), x);
  return to_numpy(engine.domain(x), {engine.domains().size(x)});
}

}  // namespace

void bind_all(nb::module_& module) {
  module.def("has_avx2", &has_avx2);
  module.attr("INTERVAL") = Domains::kInterval;

  nb::class_<Enumerator>(module, "Enumerator")
      .def("solutions", &solutions)
      .def("seek", &Enumerator::seek, Unlocked())
      .def("exhaust", &Enumerator::exhaust, Unlocked())
      .def("domain", &domain)
      .def_prop_ro("found", &Enumerator::found)
      .def_prop_ro("exhausted", &Enumerator::exhausted)
      .def_prop_ro("nodes", &Enumerator::nodes)
      .def_prop_ro("checks", &Enumerator::checks);

  auto engine = bind_engine(module);
  bind_arithmetic(engine);
  bind_words(module, engine);
  bind_counter(module);
  bind_circuit(module);
  bind_paper_engine(module);
}

}  // namespace tupelo::python
