// The arithmetic propagators, built from Python's lists and tuples.

#include "arithmetic/arithmetic.hpp"

#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <memory>
#include <optional>
#include <tuple>

#include "arithmetic/relaxations.hpp"
#include "costs/costs.hpp"
#include "python/bindings.hpp"
#include "python/engine.hpp"

namespace tupelo::python {
namespace {

using LiteralFields = std::tuple<Var, std::uint32_t, Word, bool>;

void check_variables(const Domains& domains, std::span<const Var> variables) {
  require(!variables.empty() && std::ranges::max(variables) < domains.count(), "no such variable");
}

Literal checked_literal(const Domains& domains, const LiteralFields& fields) {
  const auto& [x, word, values, negated] = fields;
  const Literal literal{x, word, values, negated};
  require(literal.word < words_for(bitset_size(domains, literal.var)), "no such word");
  return literal;
}

void number_from(Engine& engine, Var x, Integer first) {
  Store& store = engine.building().store;
  check_variables(store.domains, {&x, 1});
  store.integers.number_from(x, first);
}

void number_by(Engine& engine, const std::vector<Var>& variables,
               const Array<Integer, 1>& ascending) {
  Store& store = engine.building().store;
  check_variables(store.domains, variables);
  for (const Var x : variables) {
    require(std::cmp_less(store.domains.high(x), ascending.size()), "too few integers");
  }
  store.integers.number_by(variables, view(ascending));
}

void guard_against_creep(Engine& engine, Code most_narrow, std::uint32_t patience,
                         std::uint32_t rest) {
  Network& network = engine.building();
  network.guard = std::make_unique<CreepGuard>(network.store, most_narrow, patience, rest);
}

// Gives the guard what `relax` makes of the constraint that was added last, if it could creep.
void watch_last(Network& network, const auto& relax) {
  const Propagator& last = *network.propagators().back();
  if (network.guard && network.guard->concerns(last)) network.guard->watch(last, relax());
}

void add_linear(Engine& engine, std::vector<std::pair<Integer, Var>> variables,
                const std::vector<std::pair<Integer, LiteralFields>>& literals, Integer lower,
                Integer upper, bool differs, const std::optional<LiteralFields>& condition) {
  Network& network = engine.building();
  const Domains& domains = network.store.domains;
  Sum sum{std::move(variables), {}};
  for (const auto& [weight, x] : sum.variables) {
    require(weight != 0 && x < domains.count(), "a wrong term");
  }
  for (const auto& [weight, fields] : literals) {
    sum.literals.emplace_back(weight, checked_literal(domains, fields));
  }
  std::optional<Literal> when;
  if (condition) when = checked_literal(domains, *condition);
  network.add(make_linear(sum, lower, upper, differs, when));
  watch_last(network, [&] { return relax_linear(std::move(sum), lower, upper, differs, when); });
}

void add_comparison(Engine& engine, Var x, Var y, Integer gap, bool equal, Var truth) {
  constexpr Integer kFarBelow = -(Integer{1} << 62);
  Network& network = engine.building();
  const Domains& domains = network.store.domains;
  check_variables(domains, std::array{x, y, truth});
  require(x != y && truth != x && truth != y && domains.capacity(truth) == 2,
          "a comparison needs two variables, and a third with two values");
  const Literal holds{truth, 0, 0b10, false};
  network.add(make_comparison(x, y, gap, equal, holds),
              {x, y, truth, equal ? gap : kFarBelow, gap});
  watch_last(network, [&] { return relax_comparison(x, y, gap, equal, holds); });
}

void add_product(Engine& engine, Var x, Var y, Var z) {
  check_variables(engine.building().store.domains, std::array{x, y, z});
  engine.building().add(make_product(x, y, z));
  watch_last(engine.building(), [&] { return relax_product(x, y, z); });
}

void add_maximum(Engine& engine, const std::vector<Var>& items, Var result, Integer sign) {
  check_variables(engine.building().store.domains, items);
  check_variables(engine.building().store.domains, {&result, 1});
  engine.building().add(make_maximum(items, result, sign));
  watch_last(engine.building(), [&] { return relax_maximum(items, result, sign); });
}

void add_element(Engine& engine, Var index, const std::vector<Var>& items, Var result) {
  const Domains& domains = engine.building().store.domains;
  check_variables(domains, distinct(items, {result}));
  require(bitset_size(domains, index) == items.size(), "one item is needed for each index");
  engine.building().add(make_element(index, items, result));
  watch_last(engine.building(), [&] { return relax_element(index, items, result); });
}

void add_all_different(Engine& engine, const std::vector<Var>& variables,
                       const std::vector<Integer>& exempt) {
  check_variables(engine.building().store.domains, variables);
  engine.building().add(make_all_different(variables, exempt));
  if (exempt.empty()) watch_last(engine.building(), [&] { return relax_all_different(variables); });
}

void add_hall_sets(Engine& engine, const std::vector<Var>& variables) {
  Network& network = engine.building();
  for (const Var x : variables) bitset_size(network.store.domains, x);
  network.add(make_hall_sets(variables, network.store));
}

void add_distinct_lists(Engine& engine, const std::vector<Var>& cells, std::uint32_t length) {
  check_variables(engine.building().store.domains, cells);
  require(length > 0 && cells.size() % length == 0, "the lists differ in length");
  engine.building().add(make_distinct_lists(cells, length));
}

void add_lex(Engine& engine, const std::vector<Var>& cells, bool strict) {
  check_variables(engine.building().store.domains, cells);
  require(cells.size() % 2 == 0, "the lists differ in length");
  engine.building().add(make_lex(cells, strict));
  watch_last(engine.building(), [&] { return relax_lex(cells, strict); });
}

void add_precedence(Engine& engine, const std::vector<Var>& variables, Integer earlier,
                    Integer later) {
  for (const Var x : variables) bitset_size(engine.building().store.domains, x);
  engine.building().add(make_precedence(variables, earlier, later));
}

void add_channel(Engine& engine, const std::vector<Var>& variables,
                 const Array<std::int32_t, 2>& pairs) {
  const Domains& domains = engine.building().store.domains;
  require(variables == distinct(variables) && pairs.shape(1) == 4, "a wrong channel");
  std::vector<std::size_t> starts{0};
  for (const Var x : variables) starts.push_back(starts.back() + bitset_size(domains, x));
  std::vector<Assignment> partners(starts.back(), {kNone, 0});
  const auto link = [&](Var i, Value a, Var j, Value b) {
    require(i < variables.size() && i != j && a < starts[i + 1] - starts[i] &&
                partners[starts[i] + a].var == kNone,
            "a wrong pair");
    partners[starts[i] + a] = {j, b};
  };
  for (std::size_t n = 0; n < pairs.shape(0); ++n) {
    const std::span<const std::int32_t> pair = view(pairs)[n];
    link(pair[0], pair[1], pair[2], pair[3]);
    link(pair[2], pair[3], pair[0], pair[1]);
  }
  engine.building().add(make_channel(variables, std::move(partners), domains));
}

using TableFields = std::pair<Array<std::int32_t, 2>, Array<Var, 2>>;
using SumFields = std::tuple<std::vector<std::pair<Integer, LiteralFields>>, Integer, Integer>;

void add_cost_bound(Engine& engine, Var objective, Integer sign, Integer offset, Cost scale,
                    const std::vector<Var>& variables, const Array<Cost, 1>& costs,
                    const std::vector<TableFields>& tables, const std::vector<SumFields>& sums) {
  const Domains& domains = engine.building().store.domains;
  CostNetwork network{objective, sign, offset, scale, variables, view(costs), {}, {}};
  std::size_t values = 0;
  for (const Var x : variables) values += bitset_size(domains, x);
  require(objective < domains.count() && scale > 0 && costs.size() == values &&
              variables == distinct(variables),
          "wrong costs");
  const auto has_costs = [&](Var x) { return std::ranges::binary_search(variables, x); };
  for (const auto& [columns, scopes] : tables) {
    const Columns rows = checked_columns(columns, column_sizes(domains, view(scopes)));
    require(rows.height <= kWidestFactor &&
                std::ranges::all_of(std::span(scopes.data(), scopes.size()), has_costs) &&
                cells_within({columns.data(), columns.size()}, 0, kNone / 2),
            "a wrong table");
    for (std::uint32_t i = 0; i < scopes.shape(0); ++i)
      network.tables.push_back({rows, view(scopes)[i]});
  }
  for (const auto& [terms, lower, upper] : sums) {
    CostNetwork::Sum& sum = network.sums.emplace_back(CostNetwork::Sum{{}, lower, upper});
    for (const auto& [weight, fields] : terms) {
      require(weight > 0 && has_costs(std::get<0>(fields)), "a wrong term");
      sum.terms.emplace_back(weight, checked_literal(domains, fields));
    }
  }
  require(network.tables.size() + sums.size() <= kMostFactors, "too many factors");
  engine.building().add(make_cost_bound(network, domains));
}

}  // namespace

void bind_arithmetic(nb::class_<Engine, Enumerator>& engine) {
  engine.def("number_from", &number_from)
      .def("number_by", &number_by)
      .def("guard_against_creep", &guard_against_creep)
      .def("add_linear", &add_linear, nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg(),
           nb::arg().none())
      .def("add_comparison", &add_comparison)
      .def("add_product", &add_product)
      .def("add_maximum", &add_maximum)
      .def("add_element", &add_element)
      .def("add_all_different", &add_all_different)
      .def("add_hall_sets", &add_hall_sets)
      .def("add_lex", &add_lex)
      .def("add_precedence", &add_precedence)
      .def("add_cost_bound", &add_cost_bound)
      .def("add_channel", &add_channel)
      .def("add_distinct_lists", &add_distinct_lists);
}

}  // namespace tupelo::python
