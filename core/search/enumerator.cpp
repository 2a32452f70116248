#include "search/enumerator.hpp"

#include <limits>
#include <utility>

namespace tupelo {

std::size_t Enumerator::solutions(std::uint32_t most, std::uint32_t width, std::uint64_t patience,
                                  std::vector<Code>& values) {
  require(width <= domains().count(), "too wide");
  std::size_t rows = 0;
  for (auto limit = std::numeric_limits<std::uint64_t>::max(); rows < most && advance(limit);
       ++rows) {
    for (Var x = 0; x < width; ++x) values.push_back(domains().low(x));
    if (rows == 0) limit = checks() + patience;
  }
  return rows;
}

bool Enumerator::seek(std::uint64_t budget) {
  in_hand_ = advance(checks() + budget);
  return in_hand_ || exhausted_;
}

bool Enumerator::exhaust(std::uint64_t budget) {
  for (const std::uint64_t limit = checks() + budget; advance(limit);) {
  }
  return exhausted_;
}

std::vector<Value> Enumerator::domain(Var x) const {
  std::vector<Value> values;
  for_each_bit(domains().words(x), [&](Value a) { values.push_back(a); });
  return values;
}

bool Enumerator::advance(std::uint64_t check_limit) {
  require(started() && !running_, "the search has not started, or was stopped");
  if (std::exchange(in_hand_, false)) return true;
  if (exhausted_) return false;
  running_ = true;  // stays set if a poll throws
  const Outcome outcome = next(check_limit);
  running_ = false;
  exhausted_ = outcome == Outcome::kExhausted;
  if (outcome != Outcome::kSolution) return false;
  ++found_;
  return true;
}

}  // namespace tupelo
