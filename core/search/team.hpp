// Depth-first searches of one network, each on its own thread, that act as one search.
//
// They restart together, and each shows the others the top of its path. One that comes to a node
// where another is at work takes a different branch of the same decision, and skips the branches
// that the other has refuted, as in ABDADA (Weill, 1996). No branch belongs to anyone, so a restart
// can still undo a poor first decision, and each search is complete on its own.
#pragma once

#include <algorithm>
#include <atomic>
#include <mutex>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "search/exchange.hpp"
#include "search/path.hpp"

namespace tupelo {

// What the searches have in common. Each reaches it through a `Teammate`.
class Team {
  friend class Teammate;

  struct ShownPath {
    std::uint64_t run = 0;
    std::vector<Path::Step> steps;
  };

  Exchange<Nogood> nogoods_;
  Exchange<std::vector<ConstraintId>> failures_;
  std::mutex mutex_;
  std::vector<ShownPath> paths_;
  std::atomic<bool> several_ = false;
  std::atomic<std::uint64_t> run_ = 0;  // the latest that any has begun
};

class Teammate {
 public:
  // What the others have done at a node.
  struct Sighting {
    std::optional<Decision> refuted;
    std::vector<Decision> taken;  // all on one variable
  };

  explicit Teammate(Team& team)
      : team_(team), nogoods_(team.nogoods_.join()), failures_(team.failures_.join()) {
    const std::scoped_lock lock(team.mutex_);
    number_ = team.paths_.size();
    team.paths_.emplace_back();
    team.several_ = number_ > 0;
  }

  // Call once the search's refutations no longer hold for all: when it is confined to a
  // subproblem, or goes on past a solution.
  void leave() { left_ = true; }

  // Whether the others may be at a node of this depth, so that it is worth a `look`.
  bool may_meet(std::uint32_t depth) const { return depth <= deepest_meeting_ && in_company(); }

  // Call when the others may have moved far.
  void lose_track() { deepest_meeting_ = kNone; }

  // With an objective, a refuted branch may hold solutions that are no better than the teammate's
  // best. The caller must have collected that solution before it let the teammate go on.
  Sighting look(const Domains& domains, std::uint32_t depth) {
    const std::scoped_lock lock(team_.mutex_);
    const auto followed = [&](const Path::Step& step) {
      return (step.refuted ? step.decision.opposite() : step.decision).holds(domains);
    };
    Sighting seen;
    for (const auto& path : team_.paths_) {
      if (&path == &team_.paths_[number_]) continue;
      const auto fork = std::ranges::find_if_not(path.steps, followed);
      if (fork == path.steps.end()) continue;
      if (fork->refuted) return {fork->decision, {}};
      const bool open = path.run == run_ && !fork->decision.opposite().holds(domains);
      if (open && (seen.taken.empty() || seen.taken[0].var == fork->decision.var)) {
        seen.taken.push_back(fork->decision);
      }
    }
    deepest_meeting_ = seen.taken.empty() ? depth : depth + 1;
    return seen;
  }

  void show(std::span<const Path::Step> steps) {
    const std::scoped_lock lock(team_.mutex_);
    steps = steps.first(std::min(steps.size(), kMostSteps));
    team_.paths_[number_].run = run_;
    team_.paths_[number_].steps.assign(steps.begin(), steps.end());
  }

  // Whether another has ended this run.
  bool called_back() const { return !left_ && team_.run_.load(std::memory_order_relaxed) > run_; }

  void end_run() {
    if (left_) return;
    const std::scoped_lock lock(team_.mutex_);
    team_.run_ = std::max(team_.run_.load(), ++run_);
  }

  void send(const Nogood& nogood) {
    if (!left_ && nogood.size() <= kLongestSent) team_.nogoods_.send(nogoods_, nogood);
  }

  std::vector<Nogood> receive_nogoods() { return team_.nogoods_.receive(nogoods_); }

  // Reports the constraint that failed, and now and then calls `weigh` with those that failed for
  // the others. With the same weights, they all work on the same part of the problem.
  template <class Weigh>
  void trade_failure(ConstraintId failed, Weigh weigh) {
    if (!in_company()) return;
    unsent_.push_back(failed);
    if (unsent_.size() < kFailuresSent) return;
    team_.failures_.send(failures_, std::exchange(unsent_, {}));
    for (const auto& parcel : team_.failures_.receive(failures_)) {
      std::ranges::for_each(parcel, weigh);
    }
  }

 private:
  static constexpr std::size_t kMostSteps = 256;
  static constexpr std::size_t kLongestSent = 8;
  static constexpr std::size_t kFailuresSent = 16;  // at once

  bool in_company() const { return !left_ && team_.several_.load(std::memory_order_relaxed); }

  Team& team_;
  Exchange<Nogood>::Member nogoods_;
  Exchange<std::vector<ConstraintId>>::Member failures_;
  std::vector<ConstraintId> unsent_;
  std::size_t number_;
  std::uint64_t run_ = 0;
  std::uint32_t deepest_meeting_ = kNone;  // on this path, the others are at no deeper node
  bool left_ = false;
};

}  // namespace tupelo
