#include "counting/counter.hpp"

#include <span>
#include <utility>

#include "base/require.hpp"
#include "counting/component_search.hpp"

namespace tupelo::counting {
namespace {

// The algebra with which the search counts solutions. A result is a number's digits.
class Counts final : public Algebra {
 public:
  void open_sum() override {
    if (depth_ == levels_.size()) levels_.emplace_back();
    levels_[depth_++].sum.assign(0);
  }
  Words close_sum() override { return levels_[--depth_].sum.digits(); }

  void open_product(const Domains& domains, std::span<const Var> loose) override {
    Natural& product = top().product;
    product.assign(1);
    Word small = 1;  // takes the factors while they fit
    for (const Var x : loose) {
      const Word size =
          domains.interval(x) ? domains.high(x) - domains.low(x) + 1 : domains.size(x);
      if ((small | size) >> 32 != 0) product *= std::exchange(small, 1);
      small *= size;
    }
    product *= small;
  }
  void multiply(Words factor) override { top().product *= factor; }
  void close_product(bool failed) override {
    if (!failed) top().sum += top().product.digits();
  }

  void clear() override { depth_ = 0; }

 private:
  struct Level {
    Natural sum;
    Natural product;
  };

  Level& top() { return levels_[depth_ - 1]; }

  std::vector<Level> levels_;
  std::size_t depth_ = 0;
};

}  // namespace

Counter::Counter(Network& network, const Rules& rules, const Order& order, std::size_t budget)
    : network_(network),
      counts_(std::make_unique<Counts>()),
      search_(std::make_unique<ComponentSearch>(network, rules, order, budget, *counts_)) {}

Counter::~Counter() = default;

bool Counter::exhaust(std::uint64_t budget) {
  if (exhausted_) return true;
  require(!std::exchange(running_, true), "the count was stopped");
  if (const std::optional<Digits> count = search_->run(checks() + budget)) {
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

}  // namespace tupelo::counting
