// A table in which one column, the *selector*, has many values, and the others few combinations.
//
// Such tables say what each of many moves or parts does to a flag or two. Each combination has the
// set of the selector's values that allow it, so a call takes a few words and needs no state.

#include <algorithm>
#include <map>
#include <memory>
#include <vector>

#include "tables/relation.hpp"

namespace tupelo {
namespace {

struct Selection final : Relation {
  Selection(Columns cells, Sizes sizes) : width(words_for(sizes[0])) {
    std::vector<std::uint32_t> shifts{0};
    for (const std::uint32_t size : sizes.subspan(1)) shifts.push_back(shifts.back() + size);
    std::map<Word, std::size_t> places;
    for (Row row = 0; row < cells.width; ++row) {
      Word combination = 0;
      for (std::uint32_t c = 1; c < cells.height; ++c)
        combination |= bit(shifts[c - 1] + cells[c][row]);
      const auto [place, is_new] = places.emplace(combination, lines.size());
      if (is_new) lines.resize(lines.size() + 1 + width);
      lines[place->second] = combination;
      set_bit(&lines[place->second + 1], cells[0][row]);
    }
    density = static_cast<float>(cells.width) / static_cast<float>(sizes[0] * places.size());
  }

  void post(Network& network, std::span<const Var> scope) const override;

  std::uint32_t width;
  // Each is a combination, with the other columns' domains laid end to end, and then its set.
  std::vector<Word> lines;
  float density;
};

class Selector final : public Propagator {
 public:
  Selector(const Selection& selection, std::span<const Var> variables)
      : Propagator(variables), selection_(selection) {
    is_table = true;
  }

  bool propagate(Store& store) override {
    Domains& domains = store.domains;
    const std::uint32_t width = selection_.width;
    const std::span<const Var> others = std::span(scope).subspan(1);
    Word present = 0;
    std::uint32_t shift = 0;
    for (const Var x : others)
      present |= domains.word(x) << std::exchange(shift, shift + domains.capacity(x));
    const Word* selected = domains.words(scope[0]).data();
    Word* allowed = store.zeroed_words(width * kWordBits);
    Word supported = 0;
    for (std::size_t first = 0; first < selection_.lines.size(); first += 1 + width) {
      const Word* line = &selection_.lines[first];
      const Word valid = (line[0] & ~present) == 0 ? ~Word{0} : 0;
      Word any = 0;
      for (std::uint32_t w = 0; w < width; ++w) {
        any |= line[1 + w] & selected[w] & valid;
        allowed[w] |= line[1 + w] & valid;
      }
      supported |= any != 0 ? line[0] : 0;
    }
    store.meter.checks += kFixedChecks + selection_.lines.size() / 4;
    if (!domains.keep(scope[0], allowed)) return false;
    if (supported == present) return true;
    for (const Var x : others) {
      domains.keep(x, supported);
      supported >>= domains.capacity(x);
    }
    return true;
  }

  float live_rows(const Domains& domains) const override {
    float rows = selection_.density;
    for (const Var x : scope) rows *= static_cast<float>(domains.size(x));
    return std::max(1.0F, rows);
  }

 private:
  static constexpr std::uint32_t kFixedChecks = 4;

  const Selection& selection_;
};

void Selection::post(Network& network, std::span<const Var> scope) const {
  network.add(std::make_unique<Selector>(*this, scope));
}

}  // namespace

std::unique_ptr<Relation> make_selector(Columns cells, Sizes sizes) {
  return std::make_unique<Selection>(cells, sizes);
}

}  // namespace tupelo
