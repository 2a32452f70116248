// Large neighbourhood search (Shaw, 1998): keep most of the best solution, and search the rest.
//
// There are several ways to choose the variables that are set free. Each has a size of its own,
// which grows while its neighbourhoods are soon exhausted, and the ways that pay are used most.
#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "learning/learner.hpp"
#include "search/goal.hpp"

namespace tupelo {

class Neighbourhoods {
 public:
  Neighbourhoods(Learner& learner, const Network& network, const Goal& goal, Random& random)
      : learner_(learner),
        network_(network),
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
    for (const std::vector<Var>& pool : pools_) {
      if (pool.size() < kSmallestPool) continue;
      for (const Shape shape : {Shape::kScattered, Shape::kConnected, Shape::kConsecutive}) {
        ways_.push_back({&pool, shape, kFirstSize});
      }
    }
  }

  bool usable() const { return !ways_.empty(); }

  // Never answers kContradicted. It finishes a neighbourhood even if that passes the limit a
  // little.
  Learner::Answer advance(std::uint64_t check_limit) {
    while (learner_.checks() < check_limit) {
      if (!learner_.return_to_root()) return Learner::Answer::kRefuted;
      Way& way = choose_way();
      learner_.assume_where_possible(keep_all_but(way));
      const Learner::Answer answer =
          learner_.solve(kUnlimited, learner_.conflicts() + 100);
      const bool improved = answer == Learner::Answer::kSolution;
      way.merit += kForgetting * ((improved ? 1 : 0) - way.merit);
      if (improved || answer == Learner::Answer::kRefuted) return answer;
      way.size *= answer == Learner::Answer::kPaused ? 1 / kGrowth : kGrowth;
      way.size = std::clamp<double>(way.size, 2, way.pool->size());
    }
    return Learner::Answer::kPaused;
  }

 private:
  enum class Shape : std::uint8_t { kScattered, kConnected, kConsecutive };
  enum Mark : std::uint8_t { kOutside, kKept, kFree };
  struct Way {
    const std::vector<Var>* pool;
    Shape shape;
    double size;
    double merit = 0;
  };

  static constexpr std::size_t kSmallestPool = 8;
  static constexpr double kFirstSize = 6;
  static constexpr double kGrowth = 1.1;
  static constexpr double kForgetting = 0.1;
  static constexpr double kLeastMerit = 0.02;
  static constexpr std::uint32_t kStepsPerVariable = 20;
  static constexpr std::uint64_t kUnlimited = ~std::uint64_t{0};

  Way& choose_way() {
    double total = 0;
    Way* chosen = ways_.data();
    for (Way& way : ways_) {
      total += way.merit + kLeastMerit;
      if (random_.fraction() * total < way.merit + kLeastMerit) chosen = &way;
    }
    return *chosen;
  }

  template <class Items>
  auto any_of(const Items& items) {
    return items[random_.below(items.size())];
  }

  std::vector<Decision> keep_all_but(const Way& way) {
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
    std::vector<Decision> kept;
    for (const Var x : pool) {
      const Code a = learner_.phases.best(x);
      if (marks_[x] == kFree || !domains_.holds(x, a)) continue;
      if (domains_.interval(x)) kept.push_back({x, Decision::Kind::kAtLeast, a});
      kept.push_back(
          {x, domains_.interval(x) ? Decision::Kind::kAtMost : Decision::Kind::kEqual, a});
      std::swap(kept.back(), kept[random_.below(kept.size())]);
    }
    return kept;
  }

  // A neighbour, by the smaller of two of its constraints: a large one says little of nearness.
  Var near(Var x) {
    if (constraints_of_[x].empty()) return x;
    const std::span<const Var> first = network_.scope(any_of(constraints_of_[x]));
    const std::span<const Var> second = network_.scope(any_of(constraints_of_[x]));
    return any_of(first.size() <= second.size() ? first : second);
  }

  Learner& learner_;
  const Network& network_;
  const Domains& domains_;
  Random& random_;
  std::vector<std::vector<ConstraintId>> constraints_of_;
  std::array<std::vector<Var>, 2> pools_;
  std::vector<Way> ways_;
  std::vector<std::uint8_t> marks_;
  std::vector<Var> free_;
};

}  // namespace tupelo
