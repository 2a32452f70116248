// All that a search node changes, and the way back to its parent.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "base/meter.hpp"
#include "state/domains.hpp"
#include "state/integers.hpp"
#include "state/trail.hpp"

namespace tupelo {

// Room for one propagator's intermediate results. Nothing in it outlives the call.
template <class Item>
class Scratch {
 public:
  Item* room(std::size_t items) {
    if (items > items_.size()) [[unlikely]]
      grow(items);
    return items_.data();
  }

 private:
  void grow(std::size_t items);

  std::vector<Item> items_;
};

extern template class Scratch<Block>;
extern template class Scratch<std::uint32_t>;

class Store {
 public:
  Store(std::span<const std::uint32_t> sizes, std::function<void()> poll);
  ~Store();

  Domains domains;
  Integers integers;
  Trail trail;
  Meter meter;
  Scratch<Block> blocks;
  Scratch<std::uint32_t> numbers;

  std::uint32_t depth() const { return trail.depth(); }

  // How many of the domains' changes will be left after the next `pop`.
  std::size_t parent_changes() const { return marks_.back(); }

  // The same, back at a lesser depth.
  std::size_t changes_at(std::uint32_t depth) const { return marks_[depth]; }

  void push();
  void pop();

  Word* zeroed_words(std::uint32_t bits) {
    Block* room = blocks.room(blocks_for(bits));
    std::fill_n(room, blocks_for(bits), Block{});
    return words_of(room);
  }

 private:
  std::vector<std::size_t> marks_;
};

}  // namespace tupelo
