// The core trusts its input, so the bindings refuse any array that would lead it out of bounds.
#pragma once

#include <span>
#include <vector>

#include "python/arrays.hpp"

namespace tupelo::python {

std::span<const std::uint32_t> checked_sizes(const Array<std::uint32_t, 1>& array);

std::uint32_t bitset_size(const Domains& domains, Var x);

// The domain size of each column, which must be the same in all the scopes.
std::vector<std::uint32_t> column_sizes(const Domains& domains, Matrix<Var> scopes);

Columns checked_columns(const Array<std::int32_t, 2>& array, std::span<const std::uint32_t> sizes);

}  // namespace tupelo::python
