#include "counting/least_totals.hpp"

#include <algorithm>

namespace tupelo::counting {

LeastTotals::LeastTotals(const Circuit& circuit, Circuit::Choices choices, ValueCosts costs)
    : circuit_(circuit), choices_(choices), costs_(costs), below_(circuit.nodes(), kNoTotal) {
  for (Node n = 0; n < circuit.leaves.size(); ++n) {
    const Circuit::Leaf& leaf = circuit.leaves[n];
    if (leaf.admits(choices[leaf.var])) below_[n] = costs.of(leaf.var, cheapest(leaf));
  }
  for (Node n = circuit.leaves.size(); n < circuit.nodes(); ++n) {
    Total total = circuit.sums(n) ? kNoTotal : 0;
    if (circuit.sums(n)) {
      for (const Node child : circuit.children(n)) total = std::min(total, below_[child]);
    } else {
      for (const Node child : circuit.children(n)) {
        total = below_[child] == kNoTotal ? kNoTotal : total + below_[child];
        if (total == kNoTotal) break;
      }
    }
    below_[n] = total;
  }
}

std::int32_t LeastTotals::cheapest(const Circuit::Leaf& leaf) const {
  if (choices_[leaf.var] != kStar) return choices_[leaf.var];
  std::int32_t best = leaf.first;
  for (std::int32_t value = leaf.first + 1; value <= leaf.last; ++value) {
    if (costs_.of(leaf.var, value) < costs_.of(leaf.var, best)) best = value;
  }
  return best;
}

std::vector<std::int32_t> LeastTotals::solution() const {
  std::vector<std::int32_t> values(choices_.begin(), choices_.end());
  if (total() == kNoTotal) return values;
  for (std::vector<Node> waiting{static_cast<Node>(circuit_.nodes() - 1)}; !waiting.empty();) {
    const Node n = waiting.back();
    waiting.pop_back();
    if (n < circuit_.leaves.size()) {
      values[circuit_.leaves[n].var] = cheapest(circuit_.leaves[n]);
    } else if (const auto children = circuit_.children(n); circuit_.sums(n)) {
      waiting.push_back(
          *std::ranges::find(children, below_[n], [&](Node child) { return below_[child]; }));
    } else {
      waiting.insert(waiting.end(), children.begin(), children.end());
    }
  }
  return values;
}

std::vector<Total> LeastTotals::with_each() const {
  // The least total of all the variables that are not below a node.
  std::vector<Total> outside(circuit_.nodes(), kNoTotal);
  outside.back() = 0;
  for (Node n = circuit_.nodes(); n-- > circuit_.leaves.size();) {
    if (outside[n] == kNoTotal) continue;
    const auto children = circuit_.children(n);
    const auto offer = [&](Node child, Total total) {
      outside[child] = std::min(outside[child], total);
    };
    if (circuit_.sums(n)) {
      for (const Node child : children) offer(child, outside[n]);
    } else if (below_[n] != kNoTotal) {
      for (const Node child : children) offer(child, outside[n] + below_[n] - below_[child]);
    } else {
      // One change of choice can revive only one child.
      Total others = outside[n];
      Node dead = kNone;
      int missing = 0;
      for (const Node child : children) {
        if (below_[child] != kNoTotal) {
          others += below_[child];
        } else if (dead = child; ++missing > 1) {
          break;
        }
      }
      if (missing == 1) offer(dead, others);
    }
  }
  std::vector<Total> totals(costs_.costs.size(), kNoTotal);
  for (Node n = 0; n < circuit_.leaves.size(); ++n) {
    if (outside[n] == kNoTotal) continue;
    const auto [x, first, last] = circuit_.leaves[n];
    for (std::int32_t value = first; value <= last; ++value) {
      Total& total = totals[costs_.starts[x] + value];
      total = std::min(total, outside[n] + costs_.of(x, value));
    }
  }
  return totals;
}

}  // namespace tupelo::counting
