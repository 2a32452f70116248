// A piecewise decomposition (Definition 2.3): a partition of a variable's values into groups.
#pragma once

#include <span>
#include <vector>

#include "base/bits.hpp"

namespace tupelo {

class Piecewise {
 public:
  Piecewise(std::span<const std::int32_t> group_of, std::uint32_t groups);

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
