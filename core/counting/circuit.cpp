#include "counting/circuit.hpp"

#include <algorithm>

namespace tupelo::counting {

// Whether each node has a solution, in 64 cases at once. `admitted` gives a leaf's cases.
template <class Admitted>
std::vector<Word> Circuit::evaluate(Admitted admitted) const {
  std::vector<Word> alive(nodes());
  std::ranges::transform(leaves, alive.begin(), admitted);
  for (Node n = leaves.size(); n < nodes(); ++n) {
    Word cases = sums(n) ? 0 : ~Word{0};
    if (sums(n)) {
      for (const Node child : children(n)) cases |= alive[child];
    } else {
      for (const Node child : children(n)) cases &= alive[child];
    }
    alive[n] = cases;
  }
  return alive;
}

NodeCounts Circuit::counts(Choices choices) const {
  NodeCounts counts;
  counts.starts.reserve(nodes() + 1);
  counts.digits.reserve(2 * nodes());
  Natural count;
  for (const Leaf& leaf : leaves) {
    const std::int32_t choice = choices[leaf.var];
    count.assign(choice == kStar ? leaf.last - leaf.first + 1 : leaf.admits(choice));
    counts.append(count.digits());
  }
  for (Node n = leaves.size(); n < nodes(); ++n) {
    count.assign(0);
    if (sums(n)) {
      for (const Node child : children(n)) count += counts[child];
    } else if (std::ranges::none_of(children(n), [&](Node c) { return counts[c].empty(); })) {
      count.assign(1);
      for (const Node child : children(n)) count *= counts[child];
    }
    counts.append(count.digits());
  }
  return counts;
}

std::vector<Circuit::Leaf> Circuit::supported(Choices choices) const {
  const std::vector<Word> alive =
      evaluate([&](const Leaf& leaf) { return Word{leaf.admits(choices[leaf.var])}; });
  std::vector<std::uint8_t> wanted(nodes());
  wanted.back() = 1;
  for (Node n = nodes(); n-- > leaves.size();) {
    if (wanted[n] == 0) continue;
    // A child of a product is wanted if all the others are alive.
    const auto dead = [&](Node child) { return alive[child] == 0; };
    const auto missing = sums(n) || !dead(n) ? 0 : std::ranges::count_if(children(n), dead);
    if (missing > 1) continue;
    for (const Node child : children(n)) wanted[child] |= missing == 0 || dead(child) ? 1 : 0;
  }
  std::vector<Leaf> found;
  for (Node n = 0; n < leaves.size(); ++n) {
    if (wanted[n] != 0) found.push_back(leaves[n]);
  }
  return found;
}

void Circuit::draw(const NodeCounts& counts, std::span<std::int32_t> values, Random& random) const {
  Natural ticket;
  Natural passed;
  for (std::vector<Node> waiting{static_cast<Node>(nodes() - 1)}; !waiting.empty();) {
    const Node n = waiting.back();
    waiting.pop_back();
    if (n < leaves.size()) {
      const auto [x, first, last] = leaves[n];
      if (values[x] != kStar) continue;
      ticket.draw_below(counts[n], random);
      values[x] =
          first + (ticket.digits().empty() ? 0 : static_cast<std::int32_t>(ticket.digits()[0]));
    } else if (sums(n)) {
      ticket.draw_below(counts[n], random);
      passed.assign(0);
      waiting.push_back(*std::ranges::find_if(children(n), [&](Node child) {
        passed += counts[child];
        return less(ticket.digits(), passed.digits());
      }));
    } else {
      waiting.insert(waiting.end(), children(n).begin(), children(n).end());
    }
  }
}

Word Circuit::possible(Columns cases) const {
  const auto admitted = [&](const Leaf& leaf) {
    Word admitting = 0;
    for (std::uint32_t i = 0; i < cases.width; ++i) {
      admitting |= Word{leaf.admits(cases[leaf.var][i])} << i;
    }
    return admitting;
  };
  return evaluate(admitted).back() & low_bits(cases.width);
}

}  // namespace tupelo::counting
