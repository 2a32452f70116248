// Reversible memory: whatever is saved after a `push` gets its old contents back at the `pop`.
#pragma once

#include <span>
#include <vector>

#include "base/block.hpp"
#include "base/stack.hpp"

namespace tupelo {

class Trail {
 public:
  Trail();
  ~Trail();

  std::uint32_t depth() const { return levels_.size(); }

  void set(std::uint32_t& cell, std::uint32_t value) {
    cells_.push({&cell, cell});
    cell = value;
  }

  // For a number of 64 bits, as two cells.
  template <class Wide>
    requires(sizeof(Wide) == 2 * sizeof(std::uint32_t))
  void set(Wide& cell, Wide value) {
    auto* halves = reinterpret_cast<std::uint32_t*>(&cell);
    cells_.push({halves, halves[0]});
    cells_.push({halves + 1, halves[1]});
    cell = value;
  }

  // Saves `blocks` unless that was done at this depth, which the owner's `saved_at` remembers.
  void save_once(std::span<Block> blocks, std::uint32_t& saved_at) {
    if (saved_at != depth()) save(blocks, saved_at);
  }

  void push();
  void pop();

 private:
  struct Cell {
    std::uint32_t* cell;
    std::uint32_t old;
  };
  struct Level {
    std::size_t cells;
    std::size_t places;
  };

  void save(std::span<Block> blocks, std::uint32_t& saved_at);

  std::vector<Level> levels_;
  Stack<Cell> cells_;
  std::vector<std::span<Block>> places_;
  std::vector<Block> copies_;
  std::size_t used_ = 0;
};

extern template class Stack<Trail::Cell>;

}  // namespace tupelo
