// The rows that a user prefers, as preferences.hpp takes them.
#pragma once

#include <span>
#include <vector>

#include "base/bits.hpp"
#include "base/matrix.hpp"

namespace tupelo {

// Row by row, since a row is read until its first lost value.
struct WeightedRows {
  WeightedRows(Columns columns, std::span<const float> row_weights);

  std::vector<std::int32_t> cells;
  std::vector<float> weights;
};

struct Preference {
  const WeightedRows* rows;  // they must outlive the search
  std::vector<Var> scope;
};

}  // namespace tupelo
