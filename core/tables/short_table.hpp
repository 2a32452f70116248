// At most 64 rows on narrow variables, with a word for each value that says which rows have it.
//
// It has no state and almost no set-up. With tens of thousands of tables that counts for most,
// since any other kernel would first have to be fetched from memory.
#pragma once

#include <algorithm>
#include <memory>
#include <numeric>
#include <vector>

#include "tables/relation.hpp"

namespace tupelo {

// `Rows` has a bit for each row. Forbidden rows must have no wildcard.
template <class Rows, bool kAllowed>
class ShortTable final : public Propagator {
 public:
  // The words of one column after another.
  struct Words final : Relation {
    Words(Columns cells, Sizes sizes) : rows(cells.width) {
      words.resize(std::reduce(sizes.begin(), sizes.end()));
      Rows* column = words.data();
      for (std::uint32_t c = 0; c < cells.height; column += sizes[c++]) {
        Rows stars = 0;
        for (Row row = 0; row < rows; ++row) {
          (cells[c][row] == kStar ? stars : column[cells[c][row]]) |= bit(row);
        }
        for (Value a = 0; a < sizes[c]; ++a) column[a] |= stars;
      }
    }

    void post(Network& network, std::span<const Var> scope) const override {
      network.add(std::make_unique<ShortTable>(*this, scope));
    }

    std::vector<Rows> words;
    std::uint32_t rows;
  };

  ShortTable(const Words& relation, std::span<const Var> variables)
      : Propagator(variables), words_(relation.words.data()), rows_(relation.rows) {
    is_table = true;
  }

  bool propagate(Store& store) override {
    Domains& domains = store.domains;
    // Forbidden rows rule a value out only once all the other variables are fixed.
    const auto open = [&](Var x) { return !domains.fixed(x); };
    if (!kAllowed && std::ranges::count_if(scope, open) > 1) return true;
    const Word valid = valid_rows(store);
    const Rows* column = words_;
    bool filtered = false;
    for (const Var x : scope) {
      if (open(x)) {
        Word matched = 0;
        for (const Value a : Bits(domains.word(x))) matched |= Word{(column[a] & valid) != 0} << a;
        if (!domains.keep(x, kAllowed ? matched : ~matched)) return false;
        filtered = true;
      }
      column += domains.capacity(x);
    }
    return filtered || (valid != 0) == kAllowed;
  }

  float live_rows(const Domains& /*domains*/) const override { return static_cast<float>(rows_); }

 private:
  Word valid_rows(Store& store) const {
    Word valid = ~Word{0};
    const Rows* column = words_;
    for (const Var x : scope) {
      Word holding = 0;
      for (const Value a : Bits(store.domains.word(x))) holding |= column[a];
      valid &= holding;
      column += store.domains.capacity(x);
      store.meter.checks += store.domains.size(x);
    }
    return valid;
  }

  const Rows* words_;
  std::uint32_t rows_;
};

}  // namespace tupelo
