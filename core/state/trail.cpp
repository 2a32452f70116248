#include "state/trail.hpp"

#include <algorithm>

namespace tupelo {

template class Stack<Trail::Cell>;

Trail::Trail() = default;
Trail::~Trail() = default;

void Trail::push() { levels_.push_back({cells_.size(), places_.size()}); }

void Trail::pop() {
  const Level level = levels_.back();
  levels_.pop_back();
  while (cells_.size() > level.cells) {
    const Cell& saved = cells_.pop();
    *saved.cell = saved.old;
  }
  for (; places_.size() > level.places; places_.pop_back()) {
    const std::span<Block> place = places_.back();
    used_ -= place.size();
    std::copy_n(&copies_[used_], place.size(), place.data());
  }
}

void Trail::save(std::span<Block> blocks, std::uint32_t& saved_at) {
  set(saved_at, depth());
  if (used_ + blocks.size() > copies_.size()) copies_.resize(2 * (used_ + blocks.size()));
  std::ranges::copy(blocks, &copies_[used_]);
  used_ += blocks.size();
  places_.push_back(blocks);
}

}  // namespace tupelo
