// A piecewise decomposition (Definition 2.3): a partition of a variable's values into groups.
#pragma once

#include <numeric>
#include <span>
#include <vector>

#include "base/bits.hpp"

namespace tupelo {

class Piecewise {
 public:
  Piecewise(std::span<const std::int32_t> group_of, std::uint32_t groups)
      : group_of_(group_of.begin(), group_of.end()),
        starts_(groups + 1),
        members_(group_of.size()) {
    for (const std::uint32_t group : group_of_) ++starts_[group];
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    for (Row tuple = group_of_.size(); tuple-- > 0;) members_[--starts_[group_of_[tuple]]] = tuple;
  }

  std::uint32_t tuples() const { return group_of_.size(); }
  std::uint32_t groups() const { return starts_.size() - 1; }
  // The paper's GroupOf, for each tuple.
  std::span<const std::uint32_t> group_of() const { return group_of_; }
  // In lexicographic order.
  std::span<const Row> members(std::uint32_t group) const {
    return {members_.data() + starts_[group], starts_[group + 1] - starts_[group]};
  }

 private:
  std::vector<std::uint32_t> group_of_;
  std::vector<std::uint32_t> starts_;
  std::vector<Row> members_;
};

}  // namespace tupelo
