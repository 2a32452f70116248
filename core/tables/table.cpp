// A table of allowed rows as a hidden variable, kept arc consistent with its original variables.

#include <memory>
#include <optional>

#include "relations/row_cover.hpp"
#include "tables/relation.hpp"
#include "tables/row_bits.hpp"
#include "tables/row_list.hpp"
#include "tables/row_scan.hpp"

namespace tupelo {
namespace {

struct AllowedRows final : Relation {
  AllowedRows(Columns cells, Sizes sizes, std::uint32_t thin_rows, bool explained, Meter& meter)
      : thin(thin_rows), packed(cells, sizes, meter) {
    if (cells.width > thin || explained) supports.emplace(cells, sizes, meter);
  }

  void post(Network& network, std::span<const Var> scope) const override;

  std::uint32_t thin;  // with no more rows than this, reading them all is faster than a bitset
  PackedRows packed;
  std::optional<Supports> supports;
};

// The rows are a bitset near the root, and a `Thin` below the node where few were left.
template <class Thin>
class Table final : public Propagator {
 public:
  Table(const AllowedRows& relation, std::span<const Var> variables, const Domains& domains)
      : Propagator(variables), thin_(relation.packed, scope), relation_(relation) {
    is_table = true;
    if (const auto& supports = relation.supports; supports && supports->rows() > relation.thin) {
      bits_ = std::make_unique<RowBits>(*supports, scope, domains);
    } else {
      thin_.take_all();
    }
  }

  bool propagate(Store& store) override {
    if (thin_.in_use()) return thin_.revise(store, ran_at);
    const std::uint32_t rows = bits_->update(store);
    if (rows == 0) return false;
    if (rows > relation_.thin) {
      bits_->filter(store);
      return true;
    }
    thin_.take(store, bits_->words(), rows);
    return thin_.revise(store, store.domains.clock());
  }

  bool explain(Explanation& why) override {
    const std::optional<Supports>& supports = relation_.supports;
    if (supports) cover_rows(relation_.packed, *supports, scope, why);
    return supports.has_value();
  }

  float live_rows(const Domains& /*domains*/) const override {
    return static_cast<float>(thin_.in_use() ? thin_.length() : bits_->length());
  }

  std::uint64_t count_values(const Domains& domains, std::uint32_t position,
                             float* counts) const override {
    if (!thin_.in_use()) return bits_->count_values(domains, position, counts);
    thin_.count_values(domains, position, counts);
    return thin_.length();
  }

 private:
  Thin thin_;
  std::unique_ptr<RowBits> bits_;
  const AllowedRows& relation_;
};

void AllowedRows::post(Network& network, std::span<const Var> scope) const {
  // A scan copies its rows, which a bitset's thin end can afford but a whole large table cannot.
  constexpr std::uint32_t kLongestScan = 1 << 16;
  Store& store = network.store;
  if (packed.coded().empty() && std::min(thin, packed.rows()) <= kLongestScan) {
    network.add(std::make_unique<Table<RowScan>>(*this, scope, store.domains));
  } else {
    network.add(std::make_unique<Table<RowList>>(*this, scope, store.domains));
  }
  store.meter.checks += blocks_for(packed.rows()) + 1;
  store.meter.poll_if_due();
}

}  // namespace

std::unique_ptr<Relation> make_allowed_rows(Columns cells, Sizes sizes, std::uint32_t thin,
                                            bool explained, Meter& meter) {
  return std::make_unique<AllowedRows>(cells, sizes, thin, explained, meter);
}

}  // namespace tupelo
