#include "python/validation.hpp"

#include <algorithm>

namespace tupelo::python {

std::span<const std::uint32_t> checked_sizes(const Array<std::uint32_t, 1>& array) {
  const auto sizes = view(array);
  require(sizes.size() < kNone / 2, "too many variables");
  const auto fits = [](std::uint32_t size) { return size > 0 && size < kNone / 2; };
  require(std::ranges::all_of(sizes, [&](auto n) { return fits(n) || n == Domains::kInterval; }),
          "a domain size is out of range");
  return sizes;
}

std::uint32_t bitset_size(const Domains& domains, Var x) {
  require(x < domains.count() && !domains.interval(x), "no such variable, or it is an interval");
  return domains.capacity(x);
}

std::vector<std::uint32_t> column_sizes(const Domains& domains, Matrix<Var> scopes) {
  require(scopes.height > 0 && scopes.width > 0, "no scope");
  std::vector<std::uint32_t> sizes;
  for (std::uint32_t i = 0; i < scopes.height; ++i) {
    for (std::uint32_t c = 0; c < scopes.width; ++c) {
      const std::uint32_t size = bitset_size(domains, scopes[i][c]);
      if (i == 0) sizes.push_back(size);
      require(sizes[c] == size, "the scopes differ in their domain sizes");
    }
  }
  return sizes;
}

Columns checked_columns(const Array<std::int32_t, 2>& array, std::span<const std::uint32_t> sizes) {
  const Columns columns = view(array);
  require(columns.height == sizes.size(), "the table and its scopes differ in arity");
  for (std::uint32_t c = 0; c < columns.height; ++c) {
    require(cells_within(columns[c], kStar, sizes[c]), "a cell is outside its domain");
  }
  return columns;
}

}  // namespace tupelo::python
