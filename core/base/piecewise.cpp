#include "base/piecewise.hpp"

#include <numeric>

namespace tupelo {

Piecewise::Piecewise(std::span<const std::int32_t> group_of, std::uint32_t groups)
    : group_of_(group_of.begin(), group_of.end()), starts_(groups + 1), members_(group_of.size()) {
  for (const std::uint32_t group : group_of_) ++starts_[group];
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  for (Row tuple = group_of_.size(); tuple-- > 0;) members_[--starts_[group_of_[tuple]]] = tuple;
}

}  // namespace tupelo
