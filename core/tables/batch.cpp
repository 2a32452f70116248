#include "tables/batch.hpp"

#include <algorithm>

#include "base/require.hpp"
#include "relations/combinations.hpp"
#include "tables/short_table.hpp"

namespace tupelo {
namespace {

// Nogoods belong to a network, so each that posts these rows makes its own.
class NogoodRows final : public Relation {
 public:
  explicit NogoodRows(Columns cells)
      : cells_(cells.cells, cells.cells + std::size_t{cells.height} * cells.width),
        rows_(cells.width) {}

  void post(Network& network, std::span<const Var> scope) const override {
    network.add_forbidden({cells_.data(), static_cast<std::uint32_t>(scope.size()), rows_}, scope);
  }

 private:
  std::vector<std::int32_t> cells_;
  std::uint32_t rows_;
};

template <bool kAllowed>
std::unique_ptr<Relation> make_short(Columns cells, Sizes sizes) {
  require(cells.width <= kWordBits && std::ranges::max(sizes) <= kWordBits, "not short");
  using Small = ShortTable<std::uint16_t, kAllowed>::Words;
  using Middling = ShortTable<std::uint32_t, kAllowed>::Words;
  if (cells.width <= 16) return std::make_unique<Small>(cells, sizes);
  if (cells.width <= 32) return std::make_unique<Middling>(cells, sizes);
  return std::make_unique<typename ShortTable<Word, kAllowed>::Words>(cells, sizes);
}

std::unique_ptr<Relation> make_entry(const BatchEntry& entry, Columns cells, Sizes sizes,
                                     bool explained, Combinations& all, Meter& meter) {
  const auto is = [&](Kernel kernel) { return entry.kernel == static_cast<std::uint32_t>(kernel); };
  if (is(Kernel::kNogoods)) return std::make_unique<NogoodRows>(cells);
  if (is(Kernel::kShort)) {
    if (entry.allowed != 0) return make_short<true>(cells, sizes);
    const std::span own(cells.cells, std::size_t{cells.height} * cells.width);
    if (std::ranges::min(own) != kStar) return make_short<false>(cells, sizes);
    return std::make_unique<NogoodRows>(cells);
  }
  if (is(Kernel::kRows) && entry.allowed != 0) {
    return make_allowed_rows(cells, sizes, entry.thin, explained, meter);
  }
  all.fill(cells, sizes, entry.allowed != 0, meter);
  if (is(Kernel::kMatrix)) {
    require(sizes.size() == 2, "no matrix");
    return make_binary({all.allowed().data(), sizes[0], sizes[1]});
  }
  if (is(Kernel::kCube)) {
    const std::uint32_t most = std::ranges::max(sizes);
    require((sizes.size() == 3 && most <= 32) || (sizes.size() == 4 && most <= 16), "no cube");
    return make_cube(all.allowed(), sizes);
  }
  const Columns others = all.rows(sizes);
  if (others.width == 0) return std::make_unique<NogoodRows>(cells);
  return make_allowed_rows(others, sizes, entry.thin, explained, meter);
}

}  // namespace

std::vector<std::uint32_t> batch_sizes(const Domains& domains, Matrix<Var> scopes) {
  std::vector<std::uint32_t> sizes;
  for (const Var x : std::span(scopes.cells, std::size_t{scopes.height} * scopes.width)) {
    require(x < domains.count() && !domains.interval(x), "no such variable, or it is an interval");
    sizes.push_back(domains.capacity(x));
  }
  return sizes;
}

Batch::Batch(std::span<const BatchEntry> entries, Columns cells, Matrix<std::uint32_t> sizes,
             bool explained, Meter& meter)
    : arity_(sizes.width) {
  require(cells.height == arity_ && arity_ > 1, "a wrong arity");
  Combinations all;
  std::vector<std::int32_t> own;
  std::size_t row = 0;
  for (const BatchEntry& entry : entries) {
    const std::size_t scope = of_scope_.size();
    require(entry.rows > 0 && row + entry.rows <= cells.width && entry.scopes > 0 &&
                scope + entry.scopes <= sizes.height,
            "a batch is too short");
    const Sizes shape = sizes[scope];
    for (std::uint32_t i = 1; i < entry.scopes; ++i) {
      require(std::ranges::equal(sizes[scope + i], shape), "scopes differ in their domain sizes");
    }
    own.clear();
    for (std::uint32_t c = 0; c < cells.height; ++c) {
      const std::span<const std::int32_t> column = cells[c].subspan(row, entry.rows);
      require(cells_within(column, kStar, shape[c]), "a cell is outside its domain");
      own.insert(own.end(), column.begin(), column.end());
    }
    const Columns columns{own.data(), cells.height, entry.rows};
    relations_.push_back(make_entry(entry, columns, shape, explained, all, meter));
    of_scope_.resize(scope + entry.scopes, relations_.back().get());
    row += entry.rows;
  }
}

void Batch::post(Network& network, Matrix<Var> scopes) const {
  require(scopes.height == of_scope_.size() && scopes.width == arity_, "wrong scopes");
  for (std::uint32_t i = 0; i < scopes.height; ++i) of_scope_[i]->post(network, scopes[i]);
}

}  // namespace tupelo
