// Tables restated as clauses, whose variables are the numbers of the columns.
//
// A clause lets go of its variables as soon as one term holds, and it says no more than one thing.
// So the search sees exactly which parts of a table are still in force.
#pragma once

#include <optional>

#include "counting/clause.hpp"
#include "counting/row_sets.hpp"

namespace tupelo::counting {

// A clause for each row, where rows that differ in one column share theirs.
std::vector<Clause> clauses_of_forbidden(Columns cells, std::span<const std::uint32_t> sizes,
                                         Meter& meter);

// Clauses that cannot be made stronger. It gives up past `most` of them, or `budget` steps.
std::optional<std::vector<Clause>> clauses_of_allowed(const RowSets& table, std::size_t most,
                                                      std::uint64_t budget, Meter& meter);

}  // namespace tupelo::counting
