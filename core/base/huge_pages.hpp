// Vectors that are read at random, and so large that finding their pages would take most of the
// time.
#pragma once

#include <cstddef>
#include <new>
#include <vector>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace tupelo {

template <class Item>
struct HugePages {
  using value_type = Item;
  static constexpr std::size_t kPage = std::size_t{2} << 20;

  HugePages() = default;
  template <class Other>
  explicit HugePages(const HugePages<Other>& /*other*/) {}
  bool operator==(const HugePages&) const = default;

  static std::align_val_t alignment(std::size_t items) {
    return std::align_val_t{items * sizeof(Item) < kPage ? 64 : kPage};
  }

  static Item* allocate(std::size_t items) {
    void* room = ::operator new(items * sizeof(Item), alignment(items));
#ifdef MADV_HUGEPAGE
    if (items * sizeof(Item) >= kPage) madvise(room, items * sizeof(Item), MADV_HUGEPAGE);
#endif
    return static_cast<Item*>(room);
  }

  static void deallocate(Item* room, std::size_t items) {
    ::operator delete(room, alignment(items));
  }
};

template <class Item>
using HugeVector = std::vector<Item, HugePages<Item>>;

}  // namespace tupelo
