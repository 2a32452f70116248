#include "counting/elimination_tree.hpp"

#include <cmath>

#include "counting/min_fill.hpp"

namespace tupelo::counting {
namespace {

// A rule sets only some values apart, and may be satisfied already. So a vertex of a context counts
// by the rules that reach from it into the subtree, and in full only if those are many.
constexpr float kBitsPerDoubling = 0.8F;
constexpr std::uint32_t kMostTelling = 63;

// A tree whose contexts are longer together is beyond improving.
constexpr std::size_t kMostContextEdges = 1 << 22;

// A node of the search takes as long as its subtree had so many more vertices.
constexpr float kNodeInVertices = 20;

// In the units of a cost, which is a logarithm. It falls evenly to zero.
constexpr float kFirstTemperature = 0.4F;
constexpr std::uint64_t kChecksPerMove = 20;

// More moves than this for each vertex find nothing better.
constexpr std::uint64_t kMostChecksPerVertex = 500'000;

// Of 2^a + 2^b.
float log_sum(float a, float b) {
  return std::max(a, b) + std::log2(1 + std::exp2(-std::abs(a - b)));
}

}  // namespace

EliminationTree::EliminationTree(const Graph& graph, std::span<const Vertex> order, Meter& meter)
    : graph_(&graph), meter_(&meter), nodes_(graph.vertices()), counts_(graph.vertices()) {
  for (std::uint32_t rules = 0; rules <= kMostTelling; ++rules) {
    bits_.push_back(kBitsPerDoubling * std::log2(static_cast<float>(1 + rules)));
  }
  link(order);
  std::vector<std::uint32_t> places(order.size());
  for (std::uint32_t i = 0; i < order.size(); ++i) places[order[i]] = i;
  std::size_t edges = 0;
  for (std::size_t i = order.size(); i-- > 0 && complete_;) {
    find_context(order[i], places);
    edges += nodes_[order[i]].context.size();
    complete_ = edges <= kMostContextEdges;
  }
}

// From the last vertex up, each adopts the trees in which it has a neighbour (Liu, 1986).
void EliminationTree::link(std::span<const Vertex> order) {
  std::vector<Vertex> above(nodes_.size(), kNone);
  for (std::size_t i = order.size(); i-- > 0;) {
    const Vertex v = order[i];
    above[v] = v;
    for (auto [u, _] : graph_->edges[v]) {
      if (above[u] == kNone) continue;
      while (above[u] != u) u = above[u] = above[above[u]];
      if (u == v) continue;
      above[u] = nodes_[u].parent = v;
      nodes_[v].children.push_back(u);
      nodes_[v].size += nodes_[u].size;
    }
    meter_->charge(graph_->edges[v].size());
  }
}

void EliminationTree::find_context(Vertex v, std::span<const std::uint32_t> places) {
  Node& node = nodes_[v];
  const auto gather = [&](std::span<const Graph::Edge> edges) {
    for (const auto [u, rules] : edges) {
      if (places[u] >= places[v]) continue;
      if (counts_[u] == 0) node.context.push_back({u, 0});
      counts_[u] += rules;
    }
    meter_->charge(edges.size());
  };
  gather(graph_->edges[v]);
  for (const Vertex child : node.children) gather(nodes_[child].context);
  for (Graph::Edge& edge : node.context) {
    edge.rules = std::exchange(counts_[edge.to], 0);
    node.states += bits(edge);
  }
}

inline float EliminationTree::bits(Graph::Edge edge) const {
  return std::min(graph_->bits[edge.to], bits_[std::min(edge.rules, kMostTelling)]);
}

inline float EliminationTree::cost(Vertex v, float states, std::uint32_t size) const {
  return states + graph_->bits[v] + std::log2(kNodeInVertices + static_cast<float>(size));
}

double EliminationTree::cost() const {
  float total = complete_ ? 0 : static_cast<float>(nodes_.size());
  for (Vertex v = 0; v < nodes_.size(); ++v) {
    total = log_sum(total, cost(v, nodes_[v].states, nodes_[v].size));
  }
  return total;
}

std::vector<Graph::Vertex> EliminationTree::preorder() const {
  std::vector<Vertex> order;
  std::vector<Vertex> waiting;
  for (Vertex v = nodes_.size(); v-- > 0;) {
    if (nodes_[v].parent == kNone) waiting.push_back(v);
  }
  while (!waiting.empty()) {
    const Node& node = nodes_[order.emplace_back(waiting.back())];
    waiting.pop_back();
    const auto first = waiting.insert(waiting.end(), node.children.begin(), node.children.end());
    std::sort(first, waiting.end(), [&](Vertex a, Vertex b) {
      return std::pair(nodes_[a].size, a) > std::pair(nodes_[b].size, b);
    });
  }
  return order;
}

// A cut multiplies the states of a stretch by its own, so it pays only on one that is far longer.
// The cuts are numbered from the leaves up, and taken like the marks of a ruler: the roundest
// first.
std::vector<Graph::Vertex> EliminationTree::balanced_order() const {
  constexpr float kShortestStretch = 64;
  std::vector<Vertex> order = preorder();
  std::vector<std::uint32_t> since_cut(nodes_.size());
  std::vector<std::uint32_t> cuts_below(nodes_.size());
  std::vector<int> urgency(nodes_.size());
  for (std::size_t i = order.size(); i-- > 0 && complete_;) {
    const Vertex v = order[i];
    const Node& node = nodes_[v];
    float ways = 0;
    for (const auto [u, _] : node.context) ways += graph_->bits[u];
    if (static_cast<float>(++since_cut[v]) > kShortestStretch * std::exp2(ways)) {
      since_cut[v] = 0;
      const int roundness = 1 + std::countr_zero(++cuts_below[v]);
      for (const auto [u, _] : node.context) urgency[u] = std::max(urgency[u], roundness);
    }
    if (node.parent == kNone) continue;
    since_cut[node.parent] = std::max(since_cut[node.parent], since_cut[v]);
    cuts_below[node.parent] = std::max(cuts_below[node.parent], cuts_below[v]);
  }
  std::ranges::stable_sort(order, std::greater{}, [&](Vertex v) { return urgency[v]; });
  return order;
}

void EliminationTree::anneal(std::uint64_t checks, Random& random) {
  if (!complete_ || nodes_.empty()) return;
  const std::uint64_t end = meter_->checks + checks;
  while (meter_->checks < end) {
    const float left = static_cast<float>(end - meter_->checks) / static_cast<float>(checks);
    const float temperature = kFirstTemperature * left;
    const Vertex v = random.below(nodes_.size());
    if (nodes_[v].parent != kNone) {
      try_rotation(v, -temperature * std::log2(static_cast<float>(1 - random.fraction())));
    }
    meter_->checks += kChecksPerMove;
    meter_->poll_if_due();
  }
}

// The child takes over its parent's subtree and context. The parent keeps its other children, and
// gets those of the child's that it has an edge into.
inline void EliminationTree::try_rotation(Vertex child, float tolerance) {
  Node& lower = nodes_[child];
  const Vertex parent = lower.parent;
  Node& upper = nodes_[parent];
  std::uint64_t work = upper.context.size();
  const auto rules_from = [&](const Node& node, Vertex u) {
    work += node.context.size() / 2;
    const auto found = std::ranges::find(node.context, u, &Graph::Edge::to);
    return found == node.context.end() ? 0 : found->rules;
  };
  const auto take_away = [&](std::span<const Graph::Edge> edges) {
    for (const auto [u, rules] : edges) counts_[u] -= std::min(rules, counts_[u]);
    work += edges.size();
  };
  for (const auto [u, rules] : upper.context) counts_[u] = rules;
  take_away(graph_->edges[child]);
  const auto direct = std::ranges::lower_bound(graph_->edges[child], parent, {}, &Graph::Edge::to);
  std::uint32_t from_child =
      direct != graph_->edges[child].end() && direct->to == parent ? direct->rules : 0;
  std::uint32_t size = upper.size - 1;
  staying_.clear();
  for (const Vertex v : lower.children) {
    if (rules_from(nodes_[v], parent) != 0) {
      from_child += rules_from(nodes_[v], child);
      continue;
    }
    staying_.push_back(v);
    size -= nodes_[v].size;
    take_away(nodes_[v].context);
  }
  context_.assign(1, {child, from_child});
  float states = bits(context_[0]);
  for (const auto [u, _] : upper.context) {
    const std::uint32_t rules = std::exchange(counts_[u], 0);
    if (rules != 0) states += bits(context_.emplace_back(Graph::Edge{u, rules}));
  }
  meter_->checks += work;

  const float before =
      log_sum(cost(parent, upper.states, upper.size), cost(child, lower.states, lower.size));
  const float after = log_sum(cost(child, upper.states, upper.size), cost(parent, states, size));
  if (after > before + tolerance) return;

  std::erase(upper.children, child);
  auto stays = staying_.begin();
  for (const Vertex v : lower.children) {
    if (stays != staying_.end() && *stays == v) {
      ++stays;
    } else {
      upper.children.push_back(v);
      nodes_[v].parent = parent;
    }
  }
  staying_.push_back(parent);
  lower.children.swap(staying_);
  if (upper.parent != kNone) *std::ranges::find(nodes_[upper.parent].children, parent) = child;
  lower.parent = std::exchange(upper.parent, child);
  lower.context.swap(upper.context);
  upper.context.swap(context_);
  lower.states = std::exchange(upper.states, states);
  lower.size = std::exchange(upper.size, size);
  meter_->checks += upper.children.size();
}

Ranking rank_variables(const Graph& graph, std::uint64_t effort, std::uint64_t seed, Meter& meter) {
  Random random(seed);
  const EliminationTree greedy(graph, min_fill_order(graph, random, meter), meter);
  const EliminationTree balanced(graph, greedy.balanced_order(), meter);
  EliminationTree annealed = balanced;
  annealed.anneal(std::min(effort, kMostChecksPerVertex * graph.vertices()), random);
  const EliminationTree& best = annealed.cost() < balanced.cost() ? annealed : balanced;
  std::vector<std::uint32_t> ranks(graph.variables);
  std::uint32_t next = 0;
  for (const Graph::Vertex v : best.preorder()) {
    if (v < graph.variables) ranks[v] = next++;
  }
  double bits = 0;
  for (Var x = 0; x < graph.variables; ++x) bits += graph.edges[x].empty() ? 0 : graph.bits[x];
  return {std::move(ranks), best.cost(), bits};
}

}  // namespace tupelo::counting
