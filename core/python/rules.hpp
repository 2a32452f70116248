// The frequency constraints, built from arrays for either engine.
#pragma once

#include <memory>

#include "propagation/frequency_rules.hpp"
#include "python/validation.hpp"

namespace tupelo::python {

// `values` holds the frequencies of each column, end to end. `gaps` is empty for a co-channel
// constraint, and for a separation holds the gap, the number of wide variables and their gap.
inline std::unique_ptr<Rule> frequency_rule(
    std::span<const std::uint32_t> sizes, std::span<const std::int64_t> values,
    std::span<const std::int64_t> gaps, decltype(&make_separation) separation = make_separation) {
  const auto near = [](std::int64_t n) { return n > -kFarFrequency && n < kFarFrequency; };
  require(std::ranges::all_of(values, near) && std::ranges::all_of(gaps, near), "too large");
  Frequencies frequencies;
  for (const std::uint32_t size : sizes) {
    require(size <= values.size(), "too few frequencies");
    frequencies.emplace_back(values.begin(), values.begin() + size);
    values = values.subspan(size);
  }
  if (gaps.empty()) return make_co_channel(std::move(frequencies));
  require(gaps.size() == 3 && sizes.size() <= kMostSeparated, "a wrong separation");
  return separation(std::move(frequencies), gaps[0], gaps[1], gaps[2]);
}

}  // namespace tupelo::python
