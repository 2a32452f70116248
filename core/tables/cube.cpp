// A table of three or four small variables, as a bit for every combination.
//
// The two variables with most values left span a plane: a lane for each value of one, and in it a
// bit for each value of the other. The values of the rest pick the planes to look at, and one AND
// tests a whole plane. There is no state, so there is nothing to save or restore.

#include <algorithm>
#include <array>
#include <memory>
#include <vector>

#include "base/lanes.hpp"
#include "relations/scatter.hpp"
#include "tables/relation.hpp"

namespace tupelo {
namespace {

// `Lane` has a bit for each value of any variable, and `kBlocks` blocks have a lane for each.
template <std::uint32_t kArity, class Lane, std::uint32_t kBlocks>
class Cube final : public Propagator {
  using Plane = std::array<Block, kBlocks>;
  using Order = std::array<std::uint8_t, kArity>;
  static constexpr std::uint32_t kLayouts = kArity == 3 ? 3 : 6;

 public:
  // The planes for each choice of the two that span them, shared by tables with the same rows.
  struct Planes final : Relation {
    Planes(std::span<const bool> allowed, std::span<const std::uint32_t> sizes)
        : stride(std::ranges::max(sizes)),
          per_layout(kArity == 3 ? stride : stride * stride),
          planes(kLayouts * per_layout),
          density(static_cast<float>(std::ranges::count(allowed, true)) / allowed.size()) {
      for (std::uint32_t layout = 0; layout < kLayouts; ++layout) {
        const Order& order = kOrders[layout];
        std::array<std::uint32_t, kArity> steps{};
        if (kArity == 4) steps[order.back()] = stride * kBlocks * kBlockBits;
        steps[order[2]] = kBlocks * kBlockBits;
        steps[order[1]] = 1;
        steps[order[0]] = 8 * sizeof(Lane);
        scatter_bits(allowed, sizes, steps, words_of(planes[layout * per_layout].data()));
      }
    }

    void post(Network& network, std::span<const Var> scope) const override {
      network.add(std::make_unique<Cube>(*this, scope));
    }

    std::uint32_t stride;
    std::uint32_t per_layout;
    std::vector<Plane> planes;
    float density;
  };

  Cube(const Planes& planes, std::span<const Var> variables)
      : Propagator(variables),
        planes_(planes.planes.data()),
        stride_(planes.stride),
        per_layout_(planes.per_layout),
        density_(planes.density) {
    std::ranges::copy(variables, vars_.begin());
    is_table = true;
  }

  bool propagate(Store& store) override {
    Domains& domains = store.domains;
    const std::uint32_t layout = cheapest_layout(domains);
    std::array<Var, kArity> x;
    std::array<Word, kArity> before;
    for (std::uint32_t i = 0; i < kArity; ++i) {
      x[i] = vars_[kOrders[layout][i]];
      before[i] = domains.word(x[i]);
    }
    const std::array<Word, kArity> after = supported(planes_ + layout * per_layout_, before);
    store.meter.checks += kFixedChecks;
    Word lost = 0;
    for (std::uint32_t i = 0; i < kArity; ++i) lost |= before[i] ^ after[i];
    if (lost == 0) return true;
    if (after[0] == 0) return false;
    for (std::uint32_t i = 0; i < kArity; ++i) domains.keep(x[i], after[i]);
    return true;
  }

  float live_rows(const Domains& domains) const override {
    std::uint32_t combinations = 1;
    for (const Var x : vars_) combinations *= domains.size(x);
    return std::max(1.0F, density_ * static_cast<float>(combinations));
  }

 private:
  // A call takes about as long as this many checks of the other kernels.
  static constexpr std::uint32_t kFixedChecks = (kArity - 1) * (kBlocks + 3);

  // The two that span the plane, then those that pick it.
  static constexpr std::array<Order, kLayouts> kOrders = [] {
    std::array<Order, kLayouts> orders{};
    Order order{};
    for (std::uint32_t i = 0; i < kArity; ++i) order[i] = i;
    for (std::uint32_t n = 0; n < kLayouts; std::ranges::next_permutation(order)) {
      if (order[0] < order[1] && order[2] <= order.back()) orders[n++] = order;
    }
    return orders;
  }();

  std::uint32_t cheapest_layout(const Domains& domains) const {
    std::uint32_t best = kNone;
#pragma GCC unroll 6
    for (std::uint32_t layout = 0; layout < kLayouts; ++layout) {
      std::uint32_t picks = domains.size(vars_[kOrders[layout][2]]);
      if (kArity == 4) picks *= domains.size(vars_[kOrders[layout].back()]);
      best = std::min(best, picks * 8 + layout);
    }
    return best % 8;
  }

  std::array<Word, kArity> supported(const Plane* planes,
                                     const std::array<Word, kArity>& domain) const {
    using L = Lanes<Lane>;
    Plane window;
    for (std::uint32_t b = 0; b < kBlocks; ++b) {
      const Block closed = L::where_zero(L::repeat(domain[0]) & L::diagonal(b * L::kCount));
      window[b] = without(L::repeat(domain[1]), closed);
    }
    Plane seen{};
    std::array<Word, kArity> found{};
    for (const Value outer : Bits(kArity == 3 ? 1 : domain.back())) {
      Word inner_found = 0;
      for (const Value inner : Bits(domain[2])) {
        const Plane& plane = planes[outer * stride_ + inner];
        Block any;
        for (std::uint32_t b = 0; b < kBlocks; ++b) {
          seen[b] = seen[b] | (plane[b] & window[b]);
          any = any | (plane[b] & window[b]);
        }
        inner_found |= Word{meet(any, any)} << inner;
      }
      found[2] |= inner_found;
      if (kArity == 4) found.back() |= Word{inner_found != 0} << outer;
    }
    Block lanes;
    Block bits;
    for (std::uint32_t b = 0; b < kBlocks; ++b) {
      lanes = lanes | without(L::diagonal(b * L::kCount), L::where_zero(seen[b]));
      bits = bits | seen[b];
    }
    found[0] = L::fold(lanes);
    found[1] = L::fold(bits);
    return found;
  }

  std::array<Var, kArity> vars_;
  const Plane* planes_;
  std::uint32_t stride_;
  std::uint32_t per_layout_;
  float density_;
};

}  // namespace

std::unique_ptr<Relation> make_cube(std::span<const bool> allowed, Sizes sizes) {
  const std::uint32_t most = std::ranges::max(sizes);
  if (sizes.size() == 4) return std::make_unique<Cube<4, std::uint16_t, 1>::Planes>(allowed, sizes);
  if (most <= 16) return std::make_unique<Cube<3, std::uint16_t, 1>::Planes>(allowed, sizes);
  if (most <= 24) return std::make_unique<Cube<3, std::uint32_t, 3>::Planes>(allowed, sizes);
  return std::make_unique<Cube<3, std::uint32_t, 4>::Planes>(allowed, sizes);
}

}  // namespace tupelo
