// Search that takes components one at a time, and never takes the same one twice
// (Bayardo and Pehoushek, 2000; Sang et al., 2004).
//
// A branch is the product of its components, and a component is the sum of its branches. The
// `Algebra` says what those mean: with numbers the result is a count, and with nodes it is a
// circuit.
#pragma once

#include <new>
#include <optional>
#include <utility>

#include "counting/cache.hpp"
#include "search/subproblem.hpp"

namespace tupelo {

template <class Algebra>
class ComponentSearch {
 public:
  using Result = Algebra::Result;

  // The network must be at a fixpoint. Variables of a lower rank get their values first.
  // The cache keeps to `budget` bytes; a stack that would pass them throws std::bad_alloc.
  ComponentSearch(Network& network, std::span<const std::uint32_t> ranks, std::size_t budget,
                  Algebra its_algebra)
      : algebra(std::move(its_algebra)),
        network_(network),
        store_(network.store),
        ranks_(ranks.begin(), ranks.end()),
        budget_(budget),
        components_(network),
        cache_(network, components_, budget) {
    resume({});
  }

  Algebra algebra;

  const Subproblem& subproblem() const { return subproblem_; }

  // Drops the work in hand, but not the cache, and starts on a subproblem.
  void resume(Subproblem subproblem) {
    while (store_.depth() > 0) store_.pop();
    if (!frames_.empty()) components_.forget_since(frames_.front().before);
    subproblem_ = std::move(subproblem);
    results_.clear();
    frames_.assign(1, {0, kNone, components_.mark(), 0});
  }

  // Gives away half of the subproblem. Starting the other half again costs little, given the cache.
  std::optional<Subproblem> split() {
    if (frames_.size() < 2) return std::nullopt;
    Subproblem other = subproblem_.divide(frames_[1].half);
    resume(subproblem_);
    return other;
  }

  // Works until `check_limit`, and returns the subproblem's result once there is one.
  std::optional<Result> run(std::uint64_t check_limit) {
    while (store_.meter.checks < check_limit) {
      Frame& frame = frames_.back();
      if (frame.next_component != 0) {
        continue_branch(frame);
      } else if (!open_branch(frame)) {
        Result sum = algebra.sum(std::span(results_).subspan(frame.first_term));
        results_.resize(frame.first_term);
        if (frames_.size() == 1) return sum;
        cache_.keep(frame.component, sum, Algebra::bytes(sum));
        frames_.pop_back();
        results_.push_back(std::move(sum));
      }
    }
    return std::nullopt;
  }

 private:
  // A component being worked on. The results of its branches, then of the components of the open
  // branch, lie on top of `results_`.
  struct Frame {
    std::size_t component;
    Var x;
    Components::Mark before;
    std::size_t first_term;
    Decision half{};
    Code next_way = 0;
    std::size_t first_factor = 0;
    std::size_t next_component = 0;  // 0 between branches
  };

  // A larger domain is halved, so that values which fare alike are counted together.
  static constexpr std::uint32_t kMostWays = 256;
  // A cell of a scope is read to split, and twice for the key.
  static constexpr std::uint64_t kChecksPerCell = 2;

  // The next branch's decision, if one is left.
  std::optional<Decision> next_decision(Frame& frame) const {
    const Domains& domains = store_.domains;
    if (domains.interval(frame.x) || domains.size(frame.x) > kMostWays) {
      if (frame.next_way == 2) return std::nullopt;
      return frame.next_way++ == 0 ? frame.half : frame.half.opposite();
    }
    const Value a = domains.next(frame.x, frame.next_way);
    if (a == kNone) return std::nullopt;
    frame.next_way = a + 1;
    return Decision{frame.x, Decision::Kind::kEqual, a};
  }

  // Returns false if the component has no more branches. The first frame's one branch is the
  // subproblem.
  bool open_branch(Frame& frame) {
    const bool top = frame.x == kNone;
    const std::optional<Decision> decision = top ? std::nullopt : next_decision(frame);
    if (top ? frame.next_way++ != 0 : !decision) return false;
    store_.meter.nodes += top ? 0 : 1;
    store_.push();
    const bool taken =
        decision ? decision->take(store_.domains) : subproblem_.impose(store_.domains);
    if (!taken || !network_.propagate()) {
      store_.pop();
      return true;
    }
    frame.first_factor = results_.size();
    frame.next_component = frame.before.components;
    store_.meter.checks += kChecksPerCell * components_.split(frame.component);
    for (const Var x : components_.loose()) {
      if (algebra.matters(store_.domains, x)) results_.push_back(algebra.any(store_.domains, x));
    }
    if (components_.bytes() > budget_) throw std::bad_alloc();
    store_.meter.poll_if_due();
    return true;
  }

  void continue_branch(Frame& frame) {
    const bool failed = results_.size() > frame.first_factor && Algebra::zero(results_.back());
    if (!failed && frame.next_component < components_.mark().components)
      return take_component(frame.next_component++);
    std::optional<Result> product;
    if (!failed) product = algebra.product(std::span(results_).subspan(frame.first_factor));
    results_.resize(frame.first_factor);
    if (product) results_.push_back(std::move(*product));
    components_.forget_since(frame.before);
    frame.next_component = 0;
    store_.pop();
  }

  void take_component(std::size_t component) {
    if (const Result* known = cache_.find(component)) return results_.push_back(*known);
    const Var x = std::ranges::min(components_.variables(component), {}, [&](Var y) {
      return std::pair(ranks_[y], store_.domains.size(y));
    });
    frames_.push_back({component, x, components_.mark(), results_.size(),
                       Decision::lower_half(store_.domains, x)});
  }

  Network& network_;
  Store& store_;
  std::vector<std::uint32_t> ranks_;
  std::size_t budget_;
  Components components_;
  Cache<Result> cache_;
  Subproblem subproblem_;
  std::vector<Frame> frames_;
  std::vector<Result> results_;
};

}  // namespace tupelo
