// The table kernels: ways to store a table's rows and keep it arc consistent.
//
// Python chooses one for each table, in solving/tuned/loading.py.
#pragma once

#include <memory>
#include <span>

#include "propagation/network.hpp"

namespace tupelo {

// The read-only part of a table, shared by all the constraints and engines that have its rows.
class Relation {
 public:
  Relation() = default;
  Relation(const Relation&) = delete;
  Relation& operator=(const Relation&) = delete;
  virtual ~Relation() = default;

  // Adds the constraint that `scope` is in this relation, which must outlive the network.
  virtual void post(Network& network, std::span<const Var> scope) const = 0;
};

// The domain size of each column.
using Sizes = std::span<const std::uint32_t>;

// binary.cpp: two variables, as a bit matrix.
std::unique_ptr<Relation> make_binary(Matrix<bool> allowed);

// cube.cpp: three variables of up to 32 values, or four of up to 16. `allowed` has an entry for
// each combination, in lexicographic order.
std::unique_ptr<Relation> make_cube(std::span<const bool> allowed, Sizes sizes);

// equality.cpp: two narrow variables of the same size, and a third of two values that is
// `if_equal` just when they are equal.
std::unique_ptr<Relation> make_equality(Value if_equal);

// table.cpp: any allowed rows. They are read one by one once no more than `thin` are left.
// If `explained`, even a thin table gets a bitset for each value, to make explanations from.
std::unique_ptr<Relation> make_allowed_rows(Columns cells, Sizes sizes, std::uint32_t thin,
                                            bool explained, Meter& meter);

// forbidden_rows.cpp: forbidden rows over two or more variables.
std::unique_ptr<Relation> make_forbidden_rows(Columns cells, Sizes sizes);

// selector.cpp: allowed rows with no wildcard. All the columns but the first have under 64 values
// between them.
std::unique_ptr<Relation> make_selector(Columns cells, Sizes sizes);

}  // namespace tupelo
