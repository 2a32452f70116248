// Which variables of a solution to set free, when seeking a better one near it.
//
// There are several ways to choose them. Each has a size of its own, which grows while its
// neighbourhoods are soon exhausted, and the ways that pay are used most.
#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "base/random.hpp"
#include "propagation/network.hpp"
#include "search/decision.hpp"
#include "search/goal.hpp"
#include "search/outcome.hpp"

namespace tupelo {

class Neighbourhoods {
 public:
  Neighbourhoods(const Network& network, const Goal& goal, Random& random)
      : network_(network),
        domains_(network.store.domains),
        random_(random),
        constraints_of_(domains_.count()),
        marks_(domains_.count()) {
    for (ConstraintId c = 0; c < network.constraints(); ++c) {
      for (const Var x : network.scope(c)) constraints_of_[x].push_back(c);
    }
    // Keeping a term at its cost is often too much, as it may depend on what is free.
    for (const auto& [_, x] : goal.terms) marks_[x] = kFree;
    for (Var x = 0; x < goal.originals; ++x) {
      if (x != goal.variable && !domains_.fixed(x)) pools_[marks_[x] == kFree ? 1 : 0].push_back(x);
    }
    // To keep the truth of comparisons keeps an order, say of tasks, and lets their times shift.
    for (Var x = goal.originals; x < domains_.count(); ++x) {
      if (domains_.size(x) == 2) pools_[2].push_back(x);
    }
    for (const std::vector<Var>& pool : pools_) {
      if (pool.size() < kSmallestPool) continue;
      for (const Shape shape : {Shape::kScattered, Shape::kConnected, Shape::kConsecutive}) {
        ways_.push_back({&pool, shape, kFirstSize});
      }
    }
  }

  bool usable() const { return !ways_.empty(); }

  // Returns the conditions that keep the other variables as they are in the solution.
  std::vector<Decision> choose(std::span<const Code> solution) {
    way_ = &choose_way();
    set_free(*way_);
    std::vector<Decision> kept;
    for (const Var x : *way_->pool) {
      const Code a = x < solution.size() ? solution[x] : -1;
      if (marks_[x] == kFree || !domains_.holds(x, a)) continue;
      if (domains_.interval(x)) kept.push_back({x, Decision::Kind::kAtLeast, a});
      kept.push_back(
          {x, domains_.interval(x) ? Decision::Kind::kAtMost : Decision::Kind::kEqual, a});
      std::swap(kept.back(), kept[random_.below(kept.size())]);
    }
    return kept;
  }

  // Tells how the search of the last neighbourhood ended, what it gained and what work it took.
  void report(Outcome outcome, double gain, double work) {
    way_->gain += kForgetting * (gain - way_->gain);
    way_->work += kForgetting * (work - way_->work);
    if (outcome == Outcome::kSolution) return;
    way_->size *= outcome == Outcome::kPaused ? 1 / kGrowth : kGrowth;
    way_->size = std::clamp<double>(way_->size, 2, way_->pool->size());
  }

 private:
  enum class Shape : std::uint8_t { kScattered, kConnected, kConsecutive };
  enum Mark : std::uint8_t { kOutside, kKept, kFree };
  struct Way {
    const std::vector<Var>* pool;
    Shape shape;
    double size;
    double gain = 0;  // both of late
    double work = 1;
  };

  static constexpr std::size_t kSmallestPool = 8;
  static constexpr double kFirstSize = 6;
  static constexpr double kGrowth = 1.1;
  static constexpr double kForgetting = 0.1;
  static constexpr double kLeastMerit = 0.1;
  static constexpr std::uint32_t kStepsPerVariable = 20;

  Way& choose_way() {
    double best = 0;
    for (const Way& way : ways_) best = std::max(best, way.gain / way.work);
    double total = 0;
    Way* chosen = ways_.data();
    for (Way& way : ways_) {
      const double merit = kLeastMerit + (best > 0 ? way.gain / way.work / best : 0);
      total += merit;
      if (random_.fraction() * total < merit) chosen = &way;
    }
    return *chosen;
  }

  template <class Items>
  auto any_of(const Items& items) {
    return items[random_.below(items.size())];
  }

  void set_free(const Way& way) {
    const std::vector<Var>& pool = *way.pool;
    std::ranges::fill(marks_, kOutside);
    for (const Var x : pool) marks_[x] = kKept;
    free_.clear();
    std::size_t next = random_.below(pool.size());
    for (std::uint32_t steps = 0; free_.size() < static_cast<std::size_t>(way.size); ++steps) {
      Var x = way.shape == Shape::kConsecutive ? pool[next++ % pool.size()] : any_of(pool);
      if (way.shape == Shape::kConsecutive && random_.fraction() * way.size < 1)
        next = random_.below(pool.size());
      if (way.shape == Shape::kConnected && !free_.empty() &&
          steps < kStepsPerVariable * free_.size()) {
        x = near(any_of(free_));
        for (int i = 0; i < 3 && marks_[x] == kOutside; ++i) x = near(x);
      }
      if (marks_[x] != kKept) continue;
      marks_[x] = kFree;
      free_.push_back(x);
    }
  }

  // A neighbour, by the smaller of two of its constraints: a large one says little of nearness.
  Var near(Var x) {
    if (constraints_of_[x].empty()) return x;
    const std::span<const Var> first = network_.scope(any_of(constraints_of_[x]));
    const std::span<const Var> second = network_.scope(any_of(constraints_of_[x]));
    return any_of(first.size() <= second.size() ? first : second);
  }

  const Network& network_;
  const Domains& domains_;
  Random& random_;
  std::vector<std::vector<ConstraintId>> constraints_of_;
  std::array<std::vector<Var>, 3> pools_;
  std::vector<Way> ways_;
  Way* way_ = nullptr;
  std::vector<std::uint8_t> marks_;
  std::vector<Var> free_;
};

}  // namespace tupelo
