// A few rows on narrow variables, a byte to a cell, read in full at every call.
//
// It has no state and almost no set-up. With tens of thousands of tables that counts for more than
// a quick call does, since any other kernel would first have to be fetched from memory.
#pragma once

#include <algorithm>
#include <array>

#include "base/matrix.hpp"
#include "propagation/propagator.hpp"

namespace tupelo {

constexpr std::uint32_t kWidestShortTable = 8;

template <bool kAllowed>
class ShortTable final : public Propagator {
 public:
  // The cells lie row by row, and must outlive it.
  ShortTable(std::span<const std::int8_t> cells, std::span<const Var> variables)
      : Propagator(variables), cells_(cells.data()), rows_(cells.size() / variables.size()) {
    exact_on_last = true;
    idempotent = kAllowed;
    starred_ = !kAllowed && std::ranges::find(cells, kStar) != cells.end();
  }

  bool propagate(Store& store) override {
    const auto open = [&](Var x) { return !store.domains.fixed(x); };
    if (!kAllowed && !starred_ && std::ranges::count_if(scope, open) > 1) return true;
    store.meter.checks += rows_ + scope.size();
    switch (scope.size()) {
      case 3: return revise<3>(store.domains);
      case 4: return revise<4>(store.domains);
      default: return revise<0>(store.domains);
    }
  }

  float live_rows(const Domains& /*domains*/) const override { return static_cast<float>(rows_); }

 private:
  using Words = std::array<Word, kWidestShortTable>;

  // The values that a cell matches. A wildcard is negative, and so fills the word.
  static Word matched(std::int8_t cell) {
    return bit(cell & (kWordBits - 1)) | static_cast<Word>(cell >> 7);
  }

  // The arity is a constant where it can be, and else 0.
  template <std::uint32_t kArity>
  bool revise(Domains& domains) {
    const std::uint32_t arity = kArity != 0 ? kArity : scope.size();
    Words left{};
    for (std::uint32_t c = 0; c < arity; ++c) left[c] = domains.word(scope[c]);
    const Words kept = kAllowed ? supported(left, arity) : not_forbidden(left, arity);
    for (std::uint32_t c = 0; c < arity; ++c) {
      if (!domains.keep(scope[c], kept[c])) return false;
    }
    return true;
  }

  [[gnu::always_inline]] Words supported(const Words& left, std::uint32_t arity) const {
    Words found{};
    for (const std::int8_t* row = cells_; row != cells_ + std::size_t{rows_} * arity;
         row += arity) {
      Word valid = ~Word{0};
      for (std::uint32_t c = 0; c < arity; ++c) valid &= -Word{(left[c] & matched(row[c])) != 0};
      for (std::uint32_t c = 0; c < arity; ++c) found[c] |= matched(row[c]) & valid;
    }
    return found;
  }

  // Each row is a nogood: if just one variable can still escape it, that one must.
  [[gnu::always_inline]] Words not_forbidden(Words left, std::uint32_t arity) const {
    for (const std::int8_t* row = cells_; row != cells_ + std::size_t{rows_} * arity;
         row += arity) {
      std::uint32_t escapes = 0;
      std::uint32_t last = 0;
      for (std::uint32_t c = 0; c < arity; ++c) {
        const bool can = (left[c] & ~matched(row[c])) != 0;
        escapes += can ? 1 : 0;
        last = can ? c : last;
      }
      if (escapes <= 1) left[last] &= ~matched(row[last]);
    }
    return left;
  }

  const std::int8_t* cells_;
  std::uint32_t rows_;
  bool starred_;  // only then can a forbidden row rule out a value while two variables are open
};

}  // namespace tupelo
