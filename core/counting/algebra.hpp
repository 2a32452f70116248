// What the search by components does with its results.
//
// A component is the sum of its branches, and a branch is the product of its components. With
// numbers the result is a count, and with gates it is a circuit. Sums and products nest, so an
// algebra keeps a stack of those that are open.
#pragma once

#include "base/cache.hpp"
#include "state/domains.hpp"

namespace tupelo::counting {

// A result is some words, and none if there is no solution.
class Algebra {
 public:
  Algebra() = default;
  Algebra(const Algebra&) = delete;
  Algebra& operator=(const Algebra&) = delete;
  virtual ~Algebra() = default;

  virtual void open_sum() = 0;
  // The result lasts until the next call of this method, or of `open_sum`.
  virtual Words close_sum() = 0;

  // It starts with some variables that may take any value that they have left.
  virtual void open_product(const Domains& domains, std::span<const Var> loose) = 0;
  virtual void multiply(Words factor) = 0;
  // Adds the product to the open sum, unless it has failed.
  virtual void close_product(bool failed) = 0;

  // Drops all that is open.
  virtual void clear() = 0;
};

}  // namespace tupelo::counting
