// The domains as they were at any earlier time on the current branch.
//
// A *time* is a number of changes. Each change is linked to the one before it at the same place,
// so a look into the past costs a step for each change of that word since.
#pragma once

#include <new>
#include <utility>
#include <vector>

#include "state/loss.hpp"

namespace tupelo {

class History {
 public:
  using Time = std::uint32_t;

  explicit History(const Domains& domains)
      : domains_(domains),
        root_(domains.all_words().begin(), domains.all_words().end()),
        latest_(root_.size()),
        read_(domains.changes().size()) {}

  // Takes in the changes since the last call, which were all made at this depth.
  void catch_up(std::uint32_t depth) {
    const std::span<const Domains::Change> changes = domains_.changes();
    work_ += 2 * (changes.size() - read_);
    if (changes.size() > kMostChanges) throw std::bad_alloc();
    if (links_.size() < changes.size()) links_.resize(2 * changes.size());
    for (; read_ < changes.size(); ++read_) {
      const Domains::Change& change = changes[read_];
      if (depth == 0) {
        root_[change.place] = domains_.all_words()[change.place];
      } else {
        const Time before = std::exchange(latest_[change.place], read_ + 1);
        links_[read_] = {before, depth, before == 0 ? 1 : links_[before - 1].length + 1};
        if (links_[read_].length > kLongestChain) throw std::bad_alloc();
      }
    }
  }

  // Call before the domains go back to this time.
  void before_undo(Time time) {
    for (; read_ > time; --read_) {
      latest_[domains_.changes()[read_ - 1].place] = links_[read_ - 1].earlier;
    }
  }

  // Call at the root, for an interval that has just been given its values.
  void restate(Var x) {
    for (const std::uint32_t place : {domains_.place(x), domains_.place(x) + 1}) {
      root_[place] = domains_.all_words()[place];
    }
  }

  // In checks, since the last call.
  std::uint64_t take_work() { return std::exchange(work_, 0); }

  Time now() const { return read_; }
  Word root(std::uint32_t place) const { return root_[place]; }

  Word word(std::uint32_t place, Time time) const {
    Word word = domains_.all_words()[place];
    for (Time t = latest_[place]; t > time; t = earlier(t), ++work_) word ^= change(t).lost;
    return word;
  }

  // A change goes by the time that it brings about. 0 stands for all those made at the root.
  const Domains::Change& change(Time t) const { return domains_.changes()[t - 1]; }
  std::uint32_t depth(Time t) const { return t == 0 ? 0 : links_[t - 1].depth; }
  Time latest(std::uint32_t place) const { return latest_[place]; }
  Time earlier(Time t) const { return links_[t - 1].earlier; }

  // When a loss that holds came about.
  Time time_of(const Loss& loss) const {
    Word word = domains_.all_words()[loss.place];
    Time t = latest_[loss.place];
    for (; t != 0 && loss.holds(word ^= change(t).lost); ++work_) t = earlier(t);
    return t;
  }

 private:
  struct Link {
    Time earlier;
    std::uint32_t depth;
    std::uint32_t length;
  };

  // Two bounds can push each other along one step at a time. That is too much to learn from.
  static constexpr std::uint32_t kLongestChain = 1 << 12;
  static constexpr std::size_t kMostChanges = 1 << 23;

  const Domains& domains_;
  std::vector<Word> root_;
  std::vector<Time> latest_;
  std::vector<Link> links_;
  Time read_;
  mutable std::uint64_t work_ = 0;
};

}  // namespace tupelo
