// Whether learning pays: how much more its nogoods rule out than the decisions that led to them.
//
// A condition that leaves one in 2^b of all assignments is said to have b bits. A depth-first
// search knows anyway that its decisions fail. A nogood is news only if it has fewer bits, which
// on random tables and crosswords it seldom does.
#pragma once

#include <algorithm>
#include <cmath>
#include <span>
#include <vector>

#include "propagation/explanation.hpp"

namespace tupelo {

class Generality {
 public:
  explicit Generality(std::uint32_t variables) : lost_(variables) {}

  // The share of their decisions' bits that recent nogoods did without. It may be negative.
  double value() const { return decided_ > 0 ? 1 - learnt_ / decided_ : 0; }

  // A decision has cut a domain from one size to another, and so reached this depth.
  void on_decision(std::uint32_t depth, double before, double after) {
    bits_at_.resize(depth);
    bits_at_.push_back(bits_at_.back() + std::log2(before / after));
  }

  void on_nogood(std::span<const Loss> nogood, std::uint32_t depth, const Explanation& why) {
    double bits = 0;
    for (const Loss& loss : nogood) {
      const Var x = loss.var;
      const auto bound = static_cast<Code>(loss.bits);
      lost_[x] += loss.kind == Loss::kBelow   ? bound - why.root_low(x)
                  : loss.kind == Loss::kAbove ? why.root_high(x) - bound
                                              : count_bits(loss.bits);
    }
    for (const Loss& loss : nogood) {
      const double lost = std::exchange(lost_[loss.var], 0);
      if (lost > 0) bits -= std::log2(std::max(1 - lost / root_size(loss.var, why), kLeastShare));
    }
    learnt_ = kMemory * learnt_ + bits;
    decided_ = kMemory * decided_ + bits_at_[depth];
  }

 private:
  static constexpr double kMemory = 0.999;
  static constexpr double kLeastShare = 1e-9;

  static double root_size(Var x, const Explanation& why) {
    if (why.domains.interval(x)) return why.root_high(x) - why.root_low(x) + 1;
    std::uint32_t size = 0;
    for (std::uint32_t w = 0; w < why.width(x); ++w) size += count_bits(why.root_word(x, w));
    return size;
  }

  std::vector<Code> lost_;
  std::vector<double> bits_at_{0};
  double learnt_ = 0;
  double decided_ = 0;
};

}  // namespace tupelo
