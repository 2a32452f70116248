// A constraint in intension that can tell which values have a support.
//
// The paper's algorithms revise it a variable at a time; the tuned engine wraps it in a propagator.
#pragma once

#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "propagation/propagator.hpp"

namespace tupelo {

// The domains of a scope, by position. Given `past`, it shows the other variables with all their
// initial values, which is to project the constraint on the past variables (nFC1).
class View {
 public:
  View(const Domains& domains, std::span<const Var> scope, const std::uint8_t* past = nullptr)
      : domains_(domains), scope_(scope), past_(past) {}

  std::uint32_t arity() const { return scope_.size(); }
  Var var(std::uint32_t i) const { return scope_[i]; }
  bool contains(std::uint32_t i, Value a) const {
    return whole(i) || domains_.contains(scope_[i], a);
  }
  Value next(std::uint32_t i, Value a) const {
    if (!whole(i)) return domains_.next(scope_[i], a);
    return a < domains_.capacity(scope_[i]) ? a : kNone;
  }

 private:
  bool whole(std::uint32_t i) const { return past_ != nullptr && past_[scope_[i]] == 0; }

  const Domains& domains_;
  std::span<const Var> scope_;
  const std::uint8_t* past_;
};

class Rule {
 public:
  Rule() = default;
  Rule(const Rule&) = delete;
  Rule& operator=(const Rule&) = delete;
  virtual ~Rule() = default;

  // Removes the values at `position` that have no support in `view`. False if none has.
  virtual bool revise(Store& store, const View& view, std::uint32_t position) = 0;
};

using Predicate = std::function<bool(std::span<const Value>)>;
// Answers at once for every value at one position of the tuple.
using ArrayPredicate = std::function<std::vector<char>(std::span<const Value>, std::uint32_t)>;

// Keeps a rule arc consistent in the tuned engine.
std::unique_ptr<Propagator> make_rule_propagator(std::span<const Var> scope,
                                                 std::unique_ptr<Rule> rule);

// Checks a predicate once all but one of its variables are fixed.
std::unique_ptr<Propagator> make_forward_check(std::span<const Var> scope, Predicate holds);
std::unique_ptr<Propagator> make_forward_check(std::span<const Var> scope, ArrayPredicate holds);

}  // namespace tupelo
