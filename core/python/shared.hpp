// The read-only tables of an engine, kept so that engines on other threads can share them.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "base/require.hpp"

namespace tupelo::python {

template <class Table>
class Shared {
 public:
  // The same tables must then be asked for in the same order.
  void share(const Shared& original) { items_ = original.items_; }

  // The next table, which is over domains of these sizes. It is made unless it is there already.
  template <class Make>
  const Table& next(const std::vector<std::uint32_t>& sizes, Make make) {
    if (taken_ == items_.size()) items_.push_back({sizes, make()});
    const Item& item = items_[taken_++];
    require(item.sizes == sizes, "a shared table does not fit");
    return *item.table;
  }

 private:
  struct Item {
    std::vector<std::uint32_t> sizes;
    std::shared_ptr<const Table> table;
  };

  std::vector<Item> items_;
  std::size_t taken_ = 0;
};

}  // namespace tupelo::python
