// The separation constraints of section 6.3.2, kept arc consistent without listing any tuple.
//
// Any two frequencies differ by more than `gap`, and by more than `wide_gap` if either is one of
// the first `wide` variables. In a solution the variables stand in some order along the spectrum.
// So for each subset, find how tightly it packs against the low end, and against the high end: a
// value has a support if it fits between some subset packed low and the rest packed high.

#include <algorithm>
#include <array>
#include <limits>
#include <numeric>
#include <utility>
#include <vector>

#include "propagation/frequency_rules.hpp"

namespace tupelo {
namespace {

class Separation final : public Rule {
 public:
  Separation(Frequencies frequencies, std::int64_t gap, std::uint32_t wide, std::int64_t wide_gap)
      : frequencies_(std::move(frequencies)),
        gaps_{gap, wide_gap},
        wide_(wide),
        ascending_(frequencies_.size()),
        open_(frequencies_.size()) {
    for (std::uint32_t i = 0; i < ascending_.size(); ++i) {
      ascending_[i].resize(frequencies_[i].size());
      std::iota(ascending_[i].begin(), ascending_[i].end(), 0);
      std::ranges::sort(ascending_[i], {}, [&](Value a) { return frequencies_[i][a]; });
    }
  }

  bool revise(Store& store, const View& view, std::uint32_t position) override {
    // What this rule removes is in no support, so its own changes leave the packing valid.
    if (packed_at_ != store.domains.clock()) pack(store, view);
    const std::vector<std::int64_t>& open = open_[position];
    const std::uint32_t others = (low_.size() - 1) ^ (1U << position);
    // opened[j] counts the gaps that start at the j-th frequency, less those that end before it.
    opened_.assign(open.size() + 1, 0);
    for (std::uint32_t below = others;; below = (below - 1) & others) {
      const std::int64_t first = low_[below][kind(position)];
      const std::int64_t last = -high_[others ^ below][kind(position)];
      if (first <= last) {
        ++opened_[std::ranges::lower_bound(open, first) - open.begin()];
        --opened_[std::ranges::upper_bound(open, last) - open.begin()];
      }
      if (below == 0) break;
    }
    store.meter.checks += low_.size() / 2;
    std::int32_t gaps = 0;
    std::size_t j = 0;
    for (const Value a : ascending_[position]) {
      if (j == open.size() || open[j] != frequencies_[position][a]) continue;
      gaps += opened_[j++];
      if (gaps == 0 && !store.domains.remove(view.var(position), a)) return false;
    }
    packed_at_ = store.domains.clock();
    return true;
  }

 private:
  // For each subset, the nearest frequency left beyond it for a plain and for a wide variable.
  using Packing = std::vector<std::array<std::int64_t, 2>>;
  static constexpr std::int64_t kNoRoom = std::numeric_limits<std::int64_t>::max();

  std::uint32_t kind(std::uint32_t i) const { return i < wide_ ? 1 : 0; }

  void pack(Store& store, const View& view) {
    for (std::uint32_t i = 0; i < open_.size(); ++i) {
      open_[i].clear();
      for (const Value a : ascending_[i]) {
        if (view.contains(i, a)) open_[i].push_back(frequencies_[i][a]);
      }
      store.meter.checks += ascending_[i].size();
    }
    pack_from_below(low_);
    mirror();  // the high end is the low end of the negated frequencies
    pack_from_below(high_);
    mirror();
    store.meter.checks += low_.size() * open_.size();
  }

  void mirror() {
    for (std::vector<std::int64_t>& open : open_) {
      std::ranges::reverse(open);
      for (std::int64_t& frequency : open) frequency = -frequency;
    }
  }

  void pack_from_below(Packing& room) const {
    room.assign(std::size_t{1} << open_.size(), {kNoRoom, kNoRoom});
    room[0] = {-kFarFrequency, -kFarFrequency};
    for (std::uint32_t subset = 1; subset < room.size(); ++subset) {
      for (const std::uint32_t last : Bits(subset)) {
        const auto place =
            std::ranges::lower_bound(open_[last], room[subset ^ (1U << last)][kind(last)]);
        if (place == open_[last].end()) continue;
        room[subset][0] = std::min(room[subset][0], *place + gaps_[kind(last)] + 1);
        room[subset][1] = std::min(room[subset][1], *place + gaps_[1] + 1);
      }
    }
  }

  Frequencies frequencies_;
  std::array<std::int64_t, 2> gaps_;
  std::uint32_t wide_;
  std::vector<std::vector<Value>> ascending_;
  Frequencies open_;  // the frequencies in view, ascending
  Packing low_;
  Packing high_;
  std::vector<std::int32_t> opened_;
  std::uint64_t packed_at_ = 0;
};

}  // namespace

std::unique_ptr<Rule> make_separation(Frequencies frequencies, std::int64_t gap, std::uint32_t wide,
                                      std::int64_t wide_gap) {
  return std::make_unique<Separation>(std::move(frequencies), gap, wide, wide_gap);
}

}  // namespace tupelo
