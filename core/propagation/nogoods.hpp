// Sets of assignments that must not all hold: forbidden rows, and what restarts have refuted.
//
// Each nogood watches two assignments that do not hold yet, as a SAT solver watches literals,
// so that it costs nothing until one of them does and nothing on backtracking.
#pragma once

#include <algorithm>
#include <bit>
#include <span>
#include <vector>

#include "propagation/explanation.hpp"
#include "propagation/propagator.hpp"

namespace tupelo {

class Nogoods {
 public:
  explicit Nogoods(std::uint32_t variables)
      : most_lists_(
            std::bit_floor(std::clamp(kAllLists / (variables + 1), kLeastLists, kMostLists))) {}

  // Adds a nogood over distinct variables, which holds for as long as the search does not go back
  // past this node. Returns false if it is already violated.
  bool add(Domains& domains, std::span<const Assignment> nogood, ConstraintId id) {
    if (std::ranges::any_of(nogood, [&](Assignment a) { return excluded(domains, a); }))
      return true;
    const std::size_t start = assignments_.size();
    for (const Assignment a : nogood) {
      if (!domains.fixed(a.var)) assignments_.push_back(a);
    }
    const std::uint32_t length = assignments_.size() - start;
    if (length == 0) return false;
    const Assignment first = assignments_[start];
    if (length == 1) {
      assignments_.pop_back();
      return domains.remove(first.var, first.value);
    }
    const Assignment second = assignments_[start + 1];
    const std::uint32_t index = nogoods_.size();
    nogoods_.push_back({start, length, id});
    watches_.resize(domains.count());
    watchers(domains, first).push_back({second, index});
    watchers(domains, second).push_back({first, index});
    return true;
  }

  // Drops the nogoods that belong to no constraint. They were added last.
  void forget_learnt() {
    const std::size_t before = nogoods_.size();
    for (; !nogoods_.empty() && nogoods_.back().id == kNone; nogoods_.pop_back()) {
      assignments_.resize(nogoods_.back().start);
    }
    if (nogoods_.size() == before) return;
    for (auto& lists : watches_) {
      for (std::vector<Watch>& list : lists) {
        std::erase_if(list, [&](const Watch& watch) { return watch.nogood >= nogoods_.size(); });
      }
    }
  }

  // Reacts to x having been fixed. Returns false on a violation.
  bool propagate(Store& store, Var x) {
    if (watches_.empty() || watches_[x].empty()) return true;
    Domains& domains = store.domains;
    std::vector<Watch>& watches = watchers(domains, {x, domains.min(x)});
    store.meter.checks += 2 * watches.size();
    for (std::size_t i = 0; i < watches.size();) {
      Watch& watch = watches[i];
      if (!excluded(domains, watch.blocker) && move_on(domains, x, watch)) {
        watch = watches.back();
        watches.pop_back();
        continue;
      }
      domains.cause = {watch.nogood, Cause::kNogood};
      if (!domains.remove(watch.blocker.var, watch.blocker.value)) return false;
      ++i;
    }
    return true;
  }

  // Whether those of a constraint hold on its fixed variables.
  bool allow(ConstraintId id, const Domains& domains) const {
    return std::ranges::all_of(nogoods_, [&](const Nogood& nogood) {
      return nogood.id != id || std::ranges::any_of(members(nogood), [&](Assignment a) {
               return excluded(domains, a);
             });
    });
  }

  ConstraintId constraint(std::uint32_t index) const { return nogoods_[index].id; }

  void explain(std::uint32_t index, Explanation& why) const {
    for (const Assignment a : members(nogoods_[index])) why.whole_domain(a.var);
  }

 private:
  struct Nogood {
    std::size_t start;
    std::uint32_t length;
    ConstraintId id;
  };
  struct Watch {
    Assignment blocker;  // another member: while it is excluded, the nogood need not be read
    std::uint32_t nogood;
  };

  // The values of a large domain share lists, so that memory does not grow with its size.
  // Among very many variables, each has fewer.
  static constexpr std::uint32_t kMostLists = 256;
  static constexpr std::uint32_t kLeastLists = 16;
  static constexpr std::uint32_t kAllLists = 1 << 20;

  std::span<const Assignment> members(const Nogood& nogood) const {
    return {&assignments_[nogood.start], nogood.length};
  }

  static bool excluded(const Domains& domains, Assignment a) {
    return !domains.contains(a.var, a.value);
  }

  std::vector<Watch>& watchers(const Domains& domains, Assignment a) {
    std::vector<std::vector<Watch>>& lists = watches_[a.var];
    if (lists.empty()) lists.resize(std::min(domains.capacity(a.var), most_lists_));
    return lists[a.value & (most_lists_ - 1)];
  }

  // Watches another member in place of x, if one does not hold yet. Otherwise leaves in the
  // blocker an assignment that has to be excluded.
  bool move_on(const Domains& domains, Var x, Watch& watch) {
    const Nogood& nogood = nogoods_[watch.nogood];
    const std::span<Assignment> members(&assignments_[nogood.start], nogood.length);
    if (members[0].var != x) std::swap(members[0], members[1]);
    watch.blocker = members[excluded(domains, members[0]) ? 0 : 1];
    if (excluded(domains, watch.blocker)) return false;
    for (Assignment& member : members.subspan(2)) {
      if (domains.fixed(member.var) && !excluded(domains, member)) continue;
      std::swap(members[0], member);
      watchers(domains, members[0]).push_back(watch);
      return true;
    }
    return false;
  }

  std::uint32_t most_lists_;
  std::vector<Assignment> assignments_;
  std::vector<Nogood> nogoods_;
  std::vector<std::vector<std::vector<Watch>>> watches_;
};

}  // namespace tupelo
