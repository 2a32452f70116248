// The learner's value heuristic. A variable's *phase* is the value that it is steered towards.
//
// That is its value in the best solution, or else on the longest branch of late (Biere and Fleury,
// 2020), or else the last that it had (Pipatsrisawat and Darwiche, 2007).
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "base/random.hpp"
#include "search/decision.hpp"

namespace tupelo {

class Phases {
 public:
  explicit Phases(const Domains& domains)
      : domains_(domains),
        saved_(domains.count(), kUnsaved),
        target_(saved_),
        best_(saved_),
        from_top_(domains.count()) {}

  void start_from_top(Var x) { from_top_[x] = 1; }

  void before_undo(Var x) {
    if (domains_.fixed(x)) saved_[x] = domains_.low(x);
  }

  // Call after a backjump, when the domains are consistent.
  void update_target() {
    if (domains_.changes().size() <= target_length_) return;
    target_length_ = domains_.changes().size();
    for (Var x = 0; x < target_.size(); ++x) {
      if (domains_.fixed(x)) target_[x] = domains_.low(x);
    }
  }

  // It may cover only the first variables.
  void save_solution(std::span<const Code> solution) { std::ranges::copy(solution, best_.begin()); }

  // Saved values can hold the search in a barren place, so now and then they are all replaced.
  void rephase(Random& random) {
    const std::uint32_t way = rephasings_++ % 4;
    for (Var x = 0; x < saved_.size(); ++x) {
      const Code low = domains_.low(x);
      saved_[x] = way == 3 ? target_[x] : kUnsaved;
      if (way == 1) saved_[x] = low + random.word() % (domains_.high(x) - low + 1);
      target_[x] = kUnsaved;
    }
    target_length_ = 0;
  }

  Decision decide(Var x) const {
    const Code low = domains_.low(x);
    const Code high = domains_.high(x);
    Code wanted = best_[x] == kUnsaved ? target_[x] : best_[x];
    if (!domains_.holds(x, wanted)) wanted = saved_[x];
    if (wanted == kUnsaved) wanted = from_top_[x] != 0 ? high : low;
    wanted = std::clamp(wanted, low, high);
    if (!domains_.interval(x) && domains_.size(x) <= kMostUnsplit) {
      return {x, Decision::Kind::kEqual, domains_.next(x, wanted)};
    }
    const Decision half = Decision::lower_half(domains_, x);
    return wanted <= half.value ? half : half.opposite();
  }

 private:
  static constexpr Code kUnsaved = -1;
  // A larger domain is halved: what is learnt of a half rules out more than of one value.
  static constexpr std::uint32_t kMostUnsplit = 8;

  const Domains& domains_;
  std::vector<Code> saved_;
  std::vector<Code> target_;
  std::vector<Code> best_;
  std::vector<std::uint8_t> from_top_;
  std::size_t target_length_ = 0;
  std::uint32_t rephasings_ = 0;
};

}  // namespace tupelo
