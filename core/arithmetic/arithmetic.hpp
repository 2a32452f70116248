// The arithmetic propagators. Each is explained in the file of its name.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "arithmetic/literal.hpp"
#include "propagation/propagator.hpp"

namespace tupelo {

struct Sum {
  std::vector<std::pair<Integer, Var>> variables;     // no coefficient is 0
  std::vector<std::pair<Integer, Literal>> literals;  // each coefficient is positive
};

// If `differs`, the sum must not equal `lower`.
std::unique_ptr<Propagator> make_linear(Sum sum, Integer lower, Integer upper, bool differs,
                                        std::optional<Literal> condition);

// The three variables are distinct.
std::unique_ptr<Propagator> make_comparison(Var x, Var y, Integer gap, bool equal, Literal truth);

std::unique_ptr<Propagator> make_product(Var x, Var y, Var z);

std::unique_ptr<Propagator> make_maximum(std::vector<Var> items, Var result, Integer sign);

// The index is a bitset, and `items` has an entry for each of its values.
std::unique_ptr<Propagator> make_element(Var index, std::vector<Var> items, Var result);

// Any number of the variables may take an integer of `exempt`, which ascends.
std::unique_ptr<Propagator> make_all_different(std::span<const Var> variables,
                                               std::vector<Integer> exempt);

// The variables are bitsets. AllDifferent must be on them too, to deal with the fixed ones.
std::unique_ptr<Propagator> make_hall_sets(std::span<const Var> variables, const Store& store);

// `cells` holds the lists end to end.
std::unique_ptr<Propagator> make_distinct_lists(std::vector<Var> cells, std::uint32_t length);

// `cells` holds the two lists end to end. Unless `strict`, they may be equal.
std::unique_ptr<Propagator> make_lex(std::vector<Var> cells, bool strict);

// The variables are distinct bitsets.
std::unique_ptr<Propagator> make_precedence(std::span<const Var> variables, Integer earlier,
                                            Integer later);

// The variables are bitsets, in ascending order. `partners` has an entry for each value of each:
// a position in the scope and a value there, or kNone for a value that is not allowed.
std::unique_ptr<Propagator> make_channel(std::span<const Var> variables,
                                         std::vector<Assignment> partners, const Domains& domains);

}  // namespace tupelo
