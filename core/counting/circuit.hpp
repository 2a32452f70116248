// All the solutions of a problem as a graph of sums and products (a smooth d-DNNF: Darwiche, 2001).
//
// A leaf is a run of one variable's values. The children of a product have no variable in common,
// and those of a sum have no solution in common, so each question takes one or two passes.
#pragma once

#include <span>
#include <vector>

#include "base/matrix.hpp"
#include "base/natural.hpp"

namespace tupelo::counting {

// A number for each node of a circuit, end to end.
struct NodeCounts {
  std::vector<Word> digits;
  std::vector<std::size_t> starts{0};

  Digits operator[](std::size_t node) const {
    return {digits.data() + starts[node], digits.data() + starts[node + 1]};
  }
  Digits root() const { return (*this)[starts.size() - 2]; }
  void append(Digits count) {
    for (const Word word : count) digits.push_back(word);
    starts.push_back(digits.size());
  }
};

struct Circuit {
  using Node = std::uint32_t;
  // For each variable, its chosen value or kStar.
  using Choices = std::span<const std::int32_t>;

  struct Leaf {
    Var var;
    std::int32_t first;
    std::int32_t last;

    bool admits(std::int32_t choice) const {
      return choice == kStar || (first <= choice && choice <= last);
    }
  };

  // Nodes are numbered leaves first, and then each gate after its children. The last is the root.
  std::vector<Leaf> leaves;
  std::vector<std::uint8_t> is_sum;
  std::vector<std::uint32_t> starts{0};
  std::vector<Node> edges;

  std::size_t nodes() const { return leaves.size() + is_sum.size(); }
  bool sums(Node gate) const { return is_sum[gate - leaves.size()] != 0; }
  std::span<const Node> children(Node gate) const {
    const std::uint32_t* start = &starts[gate - leaves.size()];
    return std::span(edges).subspan(start[0], start[1] - start[0]);
  }

  // The number of solutions below each node that agree with the choices.
  NodeCounts counts(Choices choices) const;

  // The leaves that are in a solution which agrees with every choice but their own variable's.
  std::vector<Leaf> supported(Choices choices) const;

  // Completes `values`, which holds the choices, to one of the solutions counted, all alike.
  void draw(const NodeCounts& counts, std::span<std::int32_t> values, Random& random) const;

  // Takes up to 64 sets of choices, a column each, and returns a bit for each that has a solution.
  Word possible(Columns cases) const;

 private:
  template <class Admitted>
  std::vector<Word> evaluate(Admitted admitted) const;
};

}  // namespace tupelo::counting
