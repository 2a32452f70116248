// What both engines offer once they have started: solutions in batches, and counters.
#pragma once

#include <span>
#include <vector>

#include "base/require.hpp"
#include "search/bundle.hpp"
#include "search/outcome.hpp"
#include "state/store.hpp"

namespace tupelo {

class Enumerator {
 public:
  Enumerator() = default;
  Enumerator(const Enumerator&) = delete;
  Enumerator& operator=(const Enumerator&) = delete;
  virtual ~Enumerator() = default;

  const Domains& domains() const { return store().domains; }
  std::uint64_t nodes() const { return store().meter.nodes; }
  std::uint64_t checks() const { return store().meter.checks; }
  std::uint64_t found() const { return found_; }
  bool exhausted() const { return exhausted_; }

  // Adds to `values` up to `most` more solutions, cut to their first `width` variables, and returns
  // how many. Once it has one, it spends at most `patience` checks on the others.
  std::size_t solutions(std::uint32_t most, std::uint32_t width, std::uint64_t patience,
                        std::vector<Code>& values);

  // Searches for so many checks at most. Returns whether it has found a solution, which the other
  // methods will then deliver, or has run out of them.
  bool seek(std::uint64_t budget);

  // Counts solutions, for so many checks at most. Returns whether there are no more.
  bool exhaust(std::uint64_t budget);

  std::vector<Value> domain(Var x) const;

 protected:
  virtual const Store& store() const = 0;
  virtual bool started() const = 0;
  virtual Outcome next(std::uint64_t check_limit) = 0;
  // See `Search`.
  virtual void allow_bundle(std::uint32_t /*most*/) {}
  virtual Bundle bundle() const { return {}; }

  void require_at_rest() const {
    require(started() && !running_ && !in_hand_, "the search is not between two steps");
  }
  void set_exhausted(bool exhausted) { exhausted_ = exhausted; }

 private:
  bool advance(std::uint64_t check_limit);
  std::size_t write_out(std::uint32_t width, std::vector<Code>& values) const;

  std::uint64_t found_ = 0;
  bool exhausted_ = false;
  bool in_hand_ = false;
  bool running_ = false;
};

}  // namespace tupelo
