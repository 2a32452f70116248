#include "relations/row_cover.hpp"

#include <algorithm>

namespace tupelo {

namespace {

class RowCover {
 public:
  RowCover(const PackedRows& packed, const Supports& supports, std::span<const Var> scope,
           Explanation& why)
      : packed_(packed),
        supports_(supports),
        scope_(scope),
        why_(why),
        width_(words_for(packed.rows())),
        open_(why.store.zeroed_words((width_ + 2 * scope.size()) * kWordBits)),
        lost_(open_ + width_),
        taken_(lost_ + scope.size()),
        live_(why.store.numbers.room(width_)) {}

  void explain() {
    const std::size_t pivot = std::ranges::find(scope_, why_.pivot()) - scope_.begin();
    if (pivot == scope_.size()) {
      fill_bits(open_, packed_.rows());
    } else {
      open_rows_of(pivot);
    }
    for (const PackedRows::Field& field : packed_.fields()) {
      if (field.column != pivot) lost_[field.column] = ~why_.word(scope_[field.column]);
    }
    for (std::uint32_t w = width_; w-- > 0;) {
      live_[length_] = w;
      length_ += open_[w] != 0 ? 1 : 0;
    }
    while (length_ > 0) {
      const std::uint32_t w = live_[length_ - 1];
      take(best_reason(w * kWordBits + first_bit(open_[w])));
    }
    for (std::uint32_t c = 0; c < scope_.size(); ++c) why_.lost(scope_[c], 0, taken_[c]);
    why_.store.meter.checks += scope_.size() + width_;
  }

 private:
  struct Cell {
    std::uint32_t column;
    Value value;
  };

  const Word* rows_with(std::uint32_t set) const { return words_of(supports_.set(set)); }

  void open_rows_of(std::uint32_t c) {
    const auto open = [&](std::uint32_t set) {
      for (std::uint32_t w = 0; w < width_; ++w) open_[w] |= rows_with(set)[w];
      why_.store.meter.checks += 1 + width_ / kBlockWords;
    };
    const Supports::Column& column = supports_.column(c);
    for (std::uint32_t w = 0; w < why_.width(scope_[c]); ++w) {
      for (const Value a : Bits(why_.word(scope_[c], w), w * kWordBits)) open(column.first_set + a);
    }
    if (column.star_set != kNone) open(column.star_set);
    why_.whole_domain(scope_[c]);
  }

  Cell best_reason(Row row) const {
    Cell best{};
    Explanation::Time earliest = kNone;
    const auto is_free = [&](std::uint32_t c, Value a) {
      const bool free = (why_.free_values(scope_[c], a / kWordBits) & bit(a)) != 0;
      const Explanation::Time time = free ? 0 : why_.time_of(scope_[c], a);
      if (time < earliest) best = {c, a};
      earliest = std::min(earliest, time);
      return free;
    };
    for (const PackedRows::Field& field : packed_.fields()) {
      const Word value = (packed_.row(row)[field.word] & field.values) >> field.shift;
      if ((value & lost_[field.column]) != 0 && is_free(field.column, first_bit(value)))
        return best;
    }
    for (const PackedRows::Coded& coded : packed_.coded()) {
      const Var x = scope_[coded.column];
      const Value a = coded.values[row];
      if (a == coded.star || x == why_.pivot() || why_.contains(x, a)) continue;
      if (is_free(coded.column, a)) break;
    }
    return best;
  }

  void take(Cell cell) {
    const Word* rows = rows_with(supports_.column(cell.column).first_set + cell.value);
    why_.store.meter.checks += 2 * scope_.size() + length_ / 2;
    std::uint32_t kept = 0;
    for (const std::uint32_t w : std::span(live_, length_)) {
      live_[kept] = w;
      kept += (open_[w] &= ~rows[w]) != 0 ? 1 : 0;
    }
    length_ = kept;
    if (cell.value < kWordBits) {
      taken_[cell.column] |= bit(cell.value);
    } else {
      why_.lost_value(scope_[cell.column], cell.value);
    }
  }

  const PackedRows& packed_;
  const Supports& supports_;
  std::span<const Var> scope_;
  Explanation& why_;
  std::uint32_t width_;
  Word* open_;           // the rows still to be covered
  Word* lost_;           // for each packed column
  Word* taken_;          // for each column, of its first word
  std::uint32_t* live_;  // the words of `open_` that are not zero
  std::uint32_t length_ = 0;
};

}  // namespace

void cover_rows(const PackedRows& packed, const Supports& supports, std::span<const Var> scope,
                Explanation& why) {
  RowCover(packed, supports, scope, why).explain();
}

}  // namespace tupelo
