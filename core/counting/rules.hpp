// The rules that the search by components reads itself: clauses, and tables that the engine holds.
#pragma once

#include <memory>
#include <vector>

#include "counting/clause.hpp"
#include "counting/row_sets.hpp"

namespace tupelo::counting {

// A table that is left to the engine's kernels. Without `rows`, only its scope is known.
struct KeptTable {
  std::vector<Var> scope;
  std::shared_ptr<const RowSets> rows;
};

struct Rules {
  std::vector<Clause> clauses;
  std::vector<KeptTable> tables;

  // Adds a table on each scope as clauses, or returns false if they would be too many.
  bool restate(Columns cells, std::span<const std::uint32_t> sizes, Matrix<Var> scopes,
               bool allowed, Meter& meter);

  // Takes note of tables that the engine holds.
  void keep(Columns cells, std::span<const std::uint32_t> sizes, Matrix<Var> scopes, bool allowed,
            Meter& meter);

 private:
  std::uint64_t words_ = 0;  // of the terms so far
  std::uint32_t refusals_ = 0;
};

}  // namespace tupelo::counting
