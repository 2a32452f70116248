#include "counting/circuit.hpp"

#include <algorithm>

namespace tupelo {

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

std::vector<Natural> Circuit::counts(Choices choices) const {
  std::vector<Natural> counts(nodes());
  for (Node n = 0; n < leaves.size(); ++n) {
    const Leaf& leaf = leaves[n];
    const std::int32_t choice = choices[leaf.var];
    counts[n] = Natural(choice == kStar ? leaf.last - leaf.first + 1 : leaf.admits(choice));
  }
  for (Node n = leaves.size(); n < nodes(); ++n) {
    Natural& count = counts[n];
    if (sums(n)) {
      for (const Node child : children(n)) count += counts[child];
    } else if (std::ranges::none_of(children(n), [&](Node c) { return counts[c].zero(); })) {
      count = Natural(1);
      for (const Node child : children(n)) count *= counts[child];
    }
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

void Circuit::draw(std::span<const Natural> counts, std::span<std::int32_t> values,
                   Random& random) const {
  for (std::vector<Node> waiting{static_cast<Node>(nodes() - 1)}; !waiting.empty();) {
    const Node n = waiting.back();
    waiting.pop_back();
    if (n < leaves.size()) {
      const auto [x, first, last] = leaves[n];
      if (values[x] != kStar) continue;
      values[x] = first + static_cast<std::int32_t>(counts[n].draw_below(random).word(0));
    } else if (sums(n)) {
      const Natural ticket = counts[n].draw_below(random);
      Natural passed;
      waiting.push_back(*std::ranges::find_if(children(n), [&](Node child) {
        passed += counts[child];
        return ticket < passed;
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

}  // namespace tupelo
