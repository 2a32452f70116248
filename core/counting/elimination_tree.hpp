// A tree of the vertices in which every edge of the graph joins an ancestor to a descendant.
//
// Once the ancestors of a vertex have values, its subtree is cut off from the rest. Only those with
// an edge into it, its *context*, have a say in what is left of it. So the context tells how many
// times the subtree may have to be counted, and a good tree keeps the sum of those numbers small.
#pragma once

#include <tuple>

#include "base/random.hpp"
#include "counting/graph.hpp"

namespace tupelo::counting {

class EliminationTree {
 public:
  using Vertex = Graph::Vertex;

  // Of two neighbours, the earlier in `order` is the ancestor.
  EliminationTree(const Graph& graph, std::span<const Vertex> order, Meter& meter);

  // The logarithm of the work that counting along the tree should take.
  double cost() const;

  // An order in which long, narrow stretches are cut in the middle first. A node of the search
  // takes time for all its subtree, so a chain that is taken from one end takes quadratic time.
  std::vector<Vertex> balanced_order() const;

  // Simulated annealing, for so many checks. A move lets a vertex change places with its parent.
  void anneal(std::uint64_t checks, Random& random);

  // Each vertex before its subtrees, and of those the smaller first.
  std::vector<Vertex> preorder() const;

 private:
  struct Node {
    Vertex parent = kNone;
    std::vector<Vertex> children;
    std::vector<Graph::Edge> context;  // with the number of rules by which each reaches in
    std::uint32_t size = 1;            // of the subtree
    float states = 0;                  // the logarithm of the ways in which it may be left
  };

  void link(std::span<const Vertex> order);
  void find_context(Vertex v, std::span<const std::uint32_t> places);
  float bits(Graph::Edge edge) const;
  float cost(Vertex v, float states, std::uint32_t size) const;
  void try_rotation(Vertex child, float tolerance);

  const Graph* graph_;
  Meter* meter_;
  std::vector<Node> nodes_;
  bool complete_ = true;  // whether there was room for the contexts
  std::vector<float> bits_;
  std::vector<std::uint32_t> counts_;  // zero between calls
  std::vector<Graph::Edge> context_;
  std::vector<Vertex> staying_;
};

// The rank of each variable, the tree's cost, and the logarithm of all the combinations of the
// variables that have a rule.
using Ranking = std::tuple<std::vector<std::uint32_t>, double, double>;

// By the best tree that `effort` checks find.
Ranking rank_variables(const Graph& graph, std::uint64_t effort, std::uint64_t seed, Meter& meter);

}  // namespace tupelo::counting
