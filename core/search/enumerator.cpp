#include "search/enumerator.hpp"

#include <algorithm>
#include <limits>
#include <utility>

namespace tupelo {

std::size_t Enumerator::solutions(std::uint32_t most, std::uint32_t width, std::uint64_t patience,
                                  std::vector<Code>& values) {
  require(width <= domains().count(), "too wide");
  std::size_t rows = 0;
  for (auto limit = std::numeric_limits<std::uint64_t>::max(); rows < most;) {
    allow_bundle(most - rows);
    if (!advance(limit)) break;
    if (rows == 0) limit = checks() + patience;
    const std::size_t more = write_out(width, values);
    rows += more;
    found_ += more - 1;
  }
  allow_bundle(1);
  return rows;
}

// Writes the least values, and then copies them for each row of the bundle. For a product, it
// copies all so far for each further value of each variable.
std::size_t Enumerator::write_out(std::uint32_t width, std::vector<Code>& values) const {
  const Domains& left = domains();
  const auto [open, listed] = bundle();
  const std::size_t start = values.size();
  std::size_t total = 1;
  for (const Var x : open) total *= left.size(x);
  if (listed) total = listed->size();
  values.resize(start + total * width);
  Code* first = values.data() + start;
  for (Var x = 0; x < width; ++x) first[x] = left.low(x);
  if (listed) {
    for (std::size_t r = 0; r < total; ++r) {
      if (r > 0) std::copy_n(first, width, first + r * width);
      for (std::uint32_t i = 0; i < open.size() && open[i] < width; ++i) {
        first[r * width + open[i]] = Bundle::value((*listed)[r], i);
      }
    }
    return total;
  }
  std::size_t rows = 1;
  for (const Var x : open) {
    const std::size_t block = rows;
    for (Value a = left.next(x, left.min(x) + 1); a != kNone; a = left.next(x, a + 1)) {
      std::copy_n(first, block * width, first + rows * width);
      for (std::size_t r = rows; r < rows + block && x < width; ++r) first[r * width + x] = a;
      rows += block;
    }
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
