// Costs, and the constraints through which they move.
//
// Each value has a *unary cost*. A *factor* stands for one constraint, and may raise the costs of
// some values and lower those of others, provided that it owns up to the difference. The cost of a
// solution is then at least its unary costs plus each factor's `balance`. That is so whatever was
// moved, and so nothing needs undoing when the search backtracks.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "state/store.hpp"

namespace tupelo {

// In fixed point, so that all sums are exact.
using Cost = std::int64_t;

// With these limits, no sum overflows.
constexpr Cost kMostCost = Cost{1} << 36;  // of all the unary costs together, at the start
constexpr std::size_t kMostFactors = 1 << 15;
constexpr std::size_t kWidestFactor = 16;  // for a table

class UnaryCosts {
 public:
  // `costs` has those of each variable's values in turn.
  UnaryCosts(std::span<const Var> variables, std::span<const Cost> costs, const Domains& domains)
      : first_(domains.count()),
        degrees_(domains.count()),
        given_(costs.begin(), costs.end()),
        costs_(given_) {
    std::uint32_t next = 0;
    for (const Var x : variables) first_[x] = std::exchange(next, next + domains.capacity(x));
  }

  Cost* of(Var x) { return &costs_[first_[x]]; }

  // Of the values in word `w` of the domain that `values` has a bit for.
  Cost least(Var x, std::uint32_t w, Word values) {
    Cost least = kInfinite;
    for (const Value a : Bits(values, w * kWordBits)) least = std::min(least, of(x)[a]);
    return least;
  }

  // The number of factors on a variable.
  std::uint32_t& degree(Var x) { return degrees_[x]; }

  void reset() { costs_ = given_; }

  static constexpr Cost kInfinite = Cost{1} << 58;

 private:
  std::vector<std::uint32_t> first_;
  std::vector<std::uint32_t> degrees_;
  std::vector<Cost> given_;
  std::vector<Cost> costs_;
};

class Factor {
 public:
  Factor() = default;
  Factor(const Factor&) = delete;
  Factor& operator=(const Factor&) = delete;
  virtual ~Factor() = default;

  // Moves costs so as to raise the bound on the current domains, and sets the balance. Returns
  // false if it has moved too much to be safe from overflow, and all must then be reset.
  virtual bool move_costs(Store& store, UnaryCosts& costs) = 0;
  virtual void reset() = 0;

  Cost balance = 0;
};

}  // namespace tupelo
