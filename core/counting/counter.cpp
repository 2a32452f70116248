#include "counting/counter.hpp"

#include <span>
#include <utility>

#include "base/require.hpp"
#include "counting/component_search.hpp"

namespace tupelo {

// The algebra with which the search counts solutions.
struct Counts {
  using Result = Natural;

  static bool zero(const Natural& count) { return count.zero(); }
  static std::size_t bytes(const Natural& count) { return sizeof(Natural) + 8 * count.length(); }

  // Whether a variable that nothing binds has any effect on the result.
  static bool matters(const Domains& domains, Var x) { return !domains.fixed(x); }

  // The result for a variable that may take any value that it has left.
  static Natural any(const Domains& domains, Var x) {
    return Natural(domains.interval(x) ? domains.high(x) - domains.low(x) + 1 : domains.size(x));
  }

  static Natural sum(std::span<const Natural> terms) {
    Natural total;
    for (const Natural& term : terms) total += term;
    return total;
  }

  static Natural product(std::span<const Natural> factors) {
    Natural total(1);
    for (const Natural& factor : factors) total *= factor;
    return total;
  }
};

Counter::Counter(Network& network, std::span<const std::uint32_t> ranks, std::size_t budget)
    : network_(network),
      search_(std::make_unique<ComponentSearch<Counts>>(network, ranks, budget, Counts{})) {}

Counter::~Counter() = default;

bool Counter::exhaust(std::uint64_t budget) {
  if (exhausted_) return true;
  require(!std::exchange(running_, true), "the count was stopped");
  if (const std::optional<Natural> count = search_->run(checks() + budget)) {
    found_ += *count;
    exhausted_ = true;
  }
  running_ = false;
  return exhausted_;
}

void Counter::resume(Subproblem subproblem) {
  require(!running_, "the count was stopped");
  search_->resume(std::move(subproblem));
  exhausted_ = false;
}

std::optional<Subproblem> Counter::split() {
  require(!running_, "the count was stopped");
  return search_->split();
}

// It never hands a subproblem back whole, or passing that around could go on for ever.
std::vector<Subproblem> Counter::split_all() {
  while (!exhaust(1)) {
    if (const std::optional<Subproblem> half = split()) {
      exhausted_ = true;
      return {*half, search_->subproblem()};
    }
  }
  return {};
}

}  // namespace tupelo
