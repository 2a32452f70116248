// Counting by components. It works in turns, and on subproblems, as a search does.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "base/natural.hpp"
#include "counting/order.hpp"
#include "counting/rules.hpp"
#include "propagation/network.hpp"
#include "search/subproblem.hpp"

namespace tupelo::counting {

class Algebra;
class ComponentSearch;

class Counter {
 public:
  // component_search.hpp explains the arguments.
  Counter(Network& network, const Rules& rules, const Order& order, std::size_t budget);
  ~Counter();

  const Domains& domains() const { return network_.store.domains; }
  std::uint64_t nodes() const { return network_.store.meter.nodes; }
  std::uint64_t checks() const { return network_.store.meter.checks; }
  // The solutions of all the subproblems that it has finished.
  Digits found() const { return found_.digits(); }
  bool exhausted() const { return exhausted_; }

  // Works for so many checks at most. Returns whether the subproblem is finished.
  bool exhaust(std::uint64_t budget);

  void resume(Subproblem subproblem);
  std::optional<Subproblem> split();
  std::vector<Subproblem> split_all();

 private:
  Network& network_;
  std::unique_ptr<Algebra> counts_;
  std::unique_ptr<ComponentSearch> search_;
  Natural found_;
  bool exhausted_ = false;
  bool running_ = false;
};

}  // namespace tupelo::counting
