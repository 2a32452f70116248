// Large neighbourhood search (Shaw, 1998): keep most of a solution, and search the rest briefly.
//
// It proves nothing, and waits to be given a first solution. Where no neighbourhood has a better
// one, it jumps to a worse solution nearby and descends from there (iterated local search).

#include <memory>
#include <vector>

#include "heuristics/neighbourhoods.hpp"
#include "heuristics/saved_values.hpp"
#include "heuristics/weighted_degree.hpp"
#include "search/search.hpp"

namespace tupelo {
namespace {

class NeighbourhoodSearch final : public Search {
 public:
  NeighbourhoodSearch(Network& network, std::span<const Role> roles, std::uint64_t seed)
      : network_(network),
        store_(network.store),
        domains_(store_.domains),
        random_(seed),
        weights_(network, roles, random_),
        values_(domains_) {
    network.prepare();
    open_ = network.propagate();
  }

  void optimize(const Goal& goal) override {
    x_ = goal.variable;
    sign_ = goal.maximize ? -1 : 1;
    neighbourhoods_ = std::make_unique<Neighbourhoods>(network_, goal, random_);
    for (const Var y : goal.better_high) values_.start_from_top(y);
  }

  void beat(std::span<const Code> solution) override {
    if (!best_.empty() && cost(solution) >= cost(best_)) return;
    best_.assign(solution.begin(), solution.end());
    current_ = best_;
    fruitless_ = 0;
  }

  Outcome next(std::uint64_t check_limit) override {
    if (!open_) return Outcome::kExhausted;
    if (best_.empty() || !neighbourhoods_->usable()) {
      store_.meter.checks = std::max(store_.meter.checks, check_limit);
    }
    while (store_.meter.checks < check_limit) {
      const Code before = cost(best_);
      fruitless_ < kPatience ? descend() : jump();
      if (cost(best_) < before) return Outcome::kSolution;
    }
    return Outcome::kPaused;
  }

 private:
  static constexpr std::uint32_t kFailures = 20;  // in one neighbourhood
  static constexpr std::uint32_t kPatience = 80;  // in fruitless neighbourhoods, before a jump
  static constexpr double kStepDecay = 0.95;
  static constexpr double kLongestStep = 1e15;

  Code cost(std::span<const Code> solution) const { return sign_ * solution[x_]; }

  void descend() {
    const Code before = cost(current_);
    const std::uint64_t checks = store_.meter.checks;
    start_run();
    const Decision better{x_, sign_ > 0 ? Decision::Kind::kAtMost : Decision::Kind::kAtLeast,
                          current_[x_] - sign_ * static_cast<Code>(step_)};
    values_.forget();
    const Outcome outcome = keep_most() && better.take(domains_) ? search() : Outcome::kExhausted;
    ++fruitless_;
    if (outcome == Outcome::kSolution) move();
    // While gains come easily it asks for more, so that a wide range is not crossed in small steps.
    const double gain = before - cost(current_);
    step_ = std::clamp(gain > 0 ? 2 * step_ : kStepDecay * step_, 1.0, kLongestStep);
    neighbourhoods_->report(outcome, gain, store_.meter.checks - checks);
  }

  void jump() {
    start_run();
    if (cost(current_) > cost(best_)) current_ = best_;
    values_.shuffle(random_);
    --fruitless_;  // if it finds no solution, it tries again after the next neighbourhood
    if (keep_most() && search() == Outcome::kSolution) move();
  }

  // To the solution that is in the domains.
  void move() {
    current_.resize(domains_.count());
    for (Var x = 0; x < current_.size(); ++x) current_[x] = domains_.low(x);
    store_.meter.checks += current_.size();
    if (cost(current_) <= cost(best_)) best_ = current_;
    fruitless_ = 0;
  }

  void start_run() {
    while (store_.depth() > 0) pop();
    store_.push();
  }

  bool keep_most() {
    store_.meter.checks += domains_.count();
    return std::ranges::all_of(neighbourhoods_->choose(current_),
                               [&](Decision kept) { return kept.take(domains_); });
  }

  // Depth first, to a solution or to so many failures.
  Outcome search() {
    path_.clear();
    for (std::uint32_t failures = 0; failures < kFailures;) {
      if (!network_.propagate()) {
        if (path_.empty()) return Outcome::kExhausted;
        weights_.on_failure(network_.failed());
        ++failures;
        pop();
        path_.back().opposite().take(domains_);
        path_.pop_back();
        continue;
      }
      weights_.catch_up(store_.meter);
      const Var x = weights_.choose();
      if (x == kNone) return Outcome::kSolution;
      ++store_.meter.nodes;
      store_.push();
      path_.emplace_back(values_.decide(x)).take(domains_);
    }
    return Outcome::kPaused;
  }

  void pop() {
    weights_.before_undo(store_.parent_changes());
    store_.pop();
  }

  Network& network_;
  Store& store_;
  Domains& domains_;
  Random random_;
  WeightedDegree weights_;
  SavedValues values_;
  std::unique_ptr<Neighbourhoods> neighbourhoods_;
  std::vector<Code> best_;
  std::vector<Code> current_;
  std::vector<Decision> path_;
  Var x_ = kNone;
  Code sign_ = 1;
  double step_ = 1;              // the least gain that it will take
  std::uint32_t fruitless_ = 0;  // neighbourhoods since the last move
  bool open_;
};

}  // namespace

std::unique_ptr<Search> make_neighbourhood_search(Network& network, std::span<const Role> roles,
                                                  std::uint64_t seed) {
  return std::make_unique<NeighbourhoodSearch>(network, roles, seed);
}

}  // namespace tupelo
