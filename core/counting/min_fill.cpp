#include "counting/min_fill.hpp"

#include <cmath>
#include <queue>

namespace tupelo::counting {
namespace {

// The *fill* of a vertex is the weight of the pairs of its neighbours that are not joined. It is
// kept up edge by edge, which is far quicker than counting again.
class MinFill {
  using Vertex = Graph::Vertex;

 public:
  MinFill(const Graph& graph, Random& random, Meter& meter)
      : meter_(meter), nodes_(graph.vertices()), marks_(graph.vertices(), kNone) {
    for (Vertex v = 0; v < graph.vertices(); ++v) {
      nodes_[v].weight = 2 + std::lround(2 * graph.bits[v]);
      nodes_[v].luck = random.word();
    }
    const auto hub = [&](Vertex v) { return graph.edges[v].size() > kMostNeighbours; };
    for (Vertex v = 0; v < graph.vertices(); ++v) {
      if (hub(v)) continue;
      mark_neighbours(v);
      for (const auto [u, _] : graph.edges[v]) {
        if (u > v && !hub(u)) join(v, u);
      }
      touch(v);
    }
  }

  // Those that are not eliminated come first, the best connected ahead.
  std::vector<Vertex> order(const Graph& graph) {
    std::vector<Vertex> order;
    for (offer_touched(); !heap_.empty(); offer_touched()) {
      const auto [fill, luck, v] = heap_.top();
      heap_.pop();
      if (nodes_[v].gone || fill != nodes_[v].fill) continue;
      if (nodes_[v].neighbours.size() > kWidestBag) continue;
      eliminate(v);
      order.push_back(v);
    }
    const std::size_t eliminated = order.size();
    for (Vertex v = 0; v < nodes_.size(); ++v) {
      if (!nodes_[v].gone) order.push_back(v);
    }
    std::ranges::stable_sort(std::span(order).subspan(eliminated), {},
                             [&](Vertex v) { return graph.edges[v].size(); });
    std::ranges::reverse(order);
    return order;
  }

 private:
  // A vertex with more neighbours at the start is left out, and with more later on is left over.
  static constexpr std::size_t kMostNeighbours = 500;
  static constexpr std::size_t kWidestBag = 100;

  struct Node {
    std::vector<Vertex> neighbours;
    std::int64_t weight = 0;
    std::int64_t around = 0;  // the weight of the neighbours
    std::int64_t fill = 0;
    std::uint32_t luck = 0;
    bool touched = false;
    bool gone = false;
  };
  using Offer = std::tuple<std::int64_t, std::uint32_t, Vertex>;

  void touch(Vertex v) {
    if (!std::exchange(nodes_[v].touched, true)) touched_.push_back(v);
  }

  void offer_touched() {
    for (const Vertex v : touched_) {
      nodes_[v].touched = false;
      heap_.emplace(nodes_[v].fill, nodes_[v].luck, v);
    }
    touched_.clear();
  }

  // An edge goes only with one of its ends, so an old mark is still true.
  void mark_neighbours(Vertex v) {
    for (const Vertex u : nodes_[v].neighbours) marks_[u] = v;
    meter_.checks += nodes_[v].neighbours.size() / 4;
  }

  // The neighbours of v must be marked.
  void join(Vertex v, Vertex u) {
    Node& first = nodes_[v];
    Node& second = nodes_[u];
    std::int64_t common = 0;
    for (const Vertex w : second.neighbours) {
      if (marks_[w] != v) continue;
      common += nodes_[w].weight;
      nodes_[w].fill -= first.weight * second.weight;
      touch(w);
    }
    first.fill += second.weight * (first.around - common);
    second.fill += first.weight * (second.around - common);
    first.around += second.weight;
    second.around += first.weight;
    first.neighbours.push_back(u);
    second.neighbours.push_back(v);
    marks_[u] = v;
    meter_.checks += second.neighbours.size() / 2;
    meter_.poll_if_due();
  }

  void eliminate(Vertex v) {
    Node& node = nodes_[v];
    const std::vector<Vertex>& bag = node.neighbours;
    for (std::size_t i = 0; i < bag.size() && node.fill > 0; ++i) {
      mark_neighbours(bag[i]);
      for (const Vertex u : std::span(bag).subspan(i + 1)) {
        if (marks_[u] != bag[i]) join(bag[i], u);
      }
    }
    for (const Vertex u : bag) {
      Node& other = nodes_[u];
      other.around -= node.weight;
      other.fill -= node.weight * (other.around - (node.around - other.weight));
      std::erase(other.neighbours, v);
      touch(u);
    }
    node.gone = true;
    meter_.charge(bag.size());
  }

  Meter& meter_;
  std::vector<Node> nodes_;
  std::vector<Vertex> marks_;
  std::vector<Vertex> touched_;
  std::priority_queue<Offer, std::vector<Offer>, std::greater<>> heap_;
};

}  // namespace

std::vector<Graph::Vertex> min_fill_order(const Graph& graph, Random& random, Meter& meter) {
  return MinFill(graph, random, meter).order(graph);
}

}  // namespace tupelo::counting
