// Which variables are tied to which, for the choice of an order.
#pragma once

#include <vector>

#include "counting/rules.hpp"
#include "propagation/network.hpp"

namespace tupelo::counting {

// The first vertices are the variables. A rule joins its variables in pairs, unless it is wide.
// Then it is a vertex of its own, joined to each, since little is left of it however many have
// values: a clause is satisfied or not, and a sum has its partial sum.
struct Graph {
  using Vertex = std::uint32_t;
  struct Edge {
    Vertex to;
    std::uint32_t rules;  // how many make it
  };

  // Of the network as it stands, which holds the tables that the rules have kept.
  Graph(Network& network, const Rules& rules);

  // Probes for so many checks at most, and lowers `bits` by what it finds.
  void discount_values(Network& network, const Rules& rules, std::uint64_t effort);

  std::uint32_t vertices() const { return edges.size(); }

  std::uint32_t variables;
  std::vector<std::vector<Edge>> edges;
  std::vector<float> bits;  // the logarithm of a vertex's number of values, perhaps discounted

 private:
  Vertex add_vertex(float its_bits);
  void join(Vertex u, Vertex v, std::uint32_t rules);
  void add_rule(std::span<const Vertex> scope, std::uint32_t weight, std::size_t widest,
                float its_bits);
  void add_table(const KeptTable& table, Store& store);
  void merge_parallel_edges(Vertex v);

  std::vector<std::size_t> merged_;  // a vertex's edges when they were last merged
};

}  // namespace tupelo::counting
