// PW-AC, arc consistency for piecewise functional constraints: Figure 4.
//
// In the double encoding (section 5.1) an original variable takes part like a dual one, with each
// value a group of its own. A check is one update of a counter.
//
// The figure updates a removed tuple's counters at once, and so does the plain variant. Otherwise
// they wait until Q is empty, and the smallest domain goes first: a failure then spares most.
#pragma once

#include <vector>

#include "paper/filter.hpp"

namespace tupelo::paper {

class PwAc final : public Filter {
 public:
  // Lines 2 to 6.
  explicit PwAc(Csp& csp) : Filter(csp), sides_(domains_.count()), uncounted_(domains_.count()) {
    for (ArcId id = 0; id < csp.arcs.size(); ++id) {
      const Piecewise& groups = *csp.arcs[id].groups;
      std::vector<std::uint32_t>& counter = counters_.emplace_back(groups.groups());
      for (const std::uint32_t group : groups.group_of()) ++counter[group];
      sides_[csp.arcs[id].from].push_back({groups.group_of().data(), counter.data(), id});
      meter_.checks += groups.tuples();
      meter_.poll_if_due();
    }
  }

  // Lines 7 to 12.
  bool establish() override {
    for (ArcId arc = 0; arc < csp_.arcs.size(); ++arc) enqueue_empty_groups(arc);
    return propagation([](Var) { return true; });
  }

  bool maintain(std::span<const Var> /*changed*/) override {
    return propagation([](Var) { return true; });
  }

  // The counters are not on the trail: putting a tuple back counts it again.
  void before_undo(std::size_t changes) override {
    queue_.clear();
    for (; counted_.size() > changes; counted_.pop_back()) {
      const Domains::Change& change = domains_.changes()[counted_.size() - 1];
      if (counted_.back() == 0) {
        uncounted_[change.var].clear();
        continue;
      }
      for (const Side& side : sides_[change.var]) {
        for (const Value tuple : domains_.lost(change)) ++side.counter[side.group_of[tuple]];
      }
    }
  }

  // Lines 13 to 19, for the variables that are `inside` the part being made consistent.
  template <class Inside>
  bool propagation(Inside inside) {
    do {
      while (!queue_.empty()) {
        while (csp_.plain && count_some_deletions()) continue;
        const Group empty = queue_.back();
        queue_.pop_back();
        const Arc& arc = csp_.arcs[empty.arc];
        if (inside(arc.from) && inside(arc.to) && !revise(empty)) return false;
      }
    } while (count_some_deletions());
    return true;
  }

  // Lines 9 to 11. A group whose counterpart is empty too has nothing to tell.
  void enqueue_empty_groups(ArcId arc) {
    const std::vector<std::uint32_t>& mine = counters_[arc];
    const std::vector<std::uint32_t>& theirs = counters_[opposite(arc)];
    for (std::uint32_t l = 0; l < mine.size(); ++l) {
      if (mine[l] == 0 && theirs[l] != 0) queue_.push_back({arc, l});
    }
    meter_.charge(mine.size());
  }

  // Prunes the end of one arc by its start, and passes nothing on.
  bool revise_once(ArcId arc) {
    count_all_deletions();
    for (std::uint32_t l = 0; l < counters_[arc].size(); ++l) {
      if (counters_[arc][l] == 0 && !revise({arc, l})) return false;
    }
    count_all_deletions();
    return true;
  }

  // Brings the counters up to date, and forgets which groups that has emptied.
  void count_all_deletions() {
    while (count_some_deletions()) queue_.clear();
  }

 private:
  // s_l(v_i, v_j), where the arc goes from v_i to v_j.
  struct Group {
    ArcId arc;
    std::uint32_t l;
  };
  // What a deletion from v_i needs of S(v_i, v_j).
  struct Side {
    const std::uint32_t* group_of;
    std::uint32_t* counter;
    ArcId arc;
  };

  // Lines 20 and 21, with line 17's test.
  bool revise(Group empty) {
    const ArcId back = opposite(empty.arc);
    if (counters_[back][empty.l] == 0) return true;
    const Arc& arc = csp_.arcs[back];
    const std::span<const Row> tuples = arc.groups->members(empty.l);
    meter_.charge(tuples.size());
    return domains_.remove_all(arc.from, tuples);
  }

  // Lines 22 to 25, for the tuples that one variable has lost, here or to the search.
  // Returns false if none has lost any.
  bool count_some_deletions() {
    if (domains_.queue.empty()) return false;
    const std::span<const Domains::Change> changes = domains_.changes();
    for (; counted_.size() < changes.size(); counted_.push_back(0)) {
      uncounted_[changes[counted_.size()].var].push_back(counted_.size());
    }
    const Var v = domains_.queue.take(domains_.sizes());
    for (const std::size_t i : uncounted_[v]) {
      for (const Side& side : sides_[v]) {
        for (const Value tuple : domains_.lost(changes[i])) {
          const std::uint32_t l = side.group_of[tuple];
          if (--side.counter[l] == 0) queue_.push_back({side.arc, l});
        }
      }
      counted_[i] = 1;
      meter_.checks += sides_[v].size() * count_bits(changes[i].lost);
    }
    uncounted_[v].clear();
    meter_.poll_if_due();
    return true;
  }

  std::vector<std::vector<std::uint32_t>> counters_;
  std::vector<std::vector<Side>> sides_;
  std::vector<Group> queue_;
  std::vector<std::uint8_t> counted_;  // for each of the domains' changes that has been seen
  std::vector<std::vector<std::size_t>> uncounted_;
};

}  // namespace tupelo::paper
