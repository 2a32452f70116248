// Explains a table of allowed rows: every row holds a value that is lost.
//
// So an explanation is a cover of the rows by the bitsets of lost values. It is found greedily:
// take a row that is not yet covered, and of its lost values the one that makes the best reason.
#pragma once

#include <span>

#include "propagation/explanation.hpp"
#include "relations/packed_rows.hpp"
#include "relations/supports.hpp"

namespace tupelo {

void cover_rows(const PackedRows& packed, const Supports& supports, std::span<const Var> scope,
                Explanation& why);

}  // namespace tupelo
