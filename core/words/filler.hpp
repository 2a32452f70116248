// Lists the fills of a small, dense crossword. filler.cpp says how.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "base/meter.hpp"
#include "search/outcome.hpp"
#include "words/stems.hpp"

namespace tupelo {

// Distinct words of one length, end to end. A search tries the weightier ones first.
struct WordTable {
  std::uint32_t length;
  std::vector<std::uint8_t> letters;
  std::vector<float> weights;
};

// Cells with their letters.
using Entered = std::vector<std::pair<Var, Value>>;

// Each cell is in one or two slots, and two slots share at most one.
struct Crossword {
  static constexpr std::uint32_t kMostSlots = 63;
  static constexpr std::uint32_t kLongestSlot = 16;
  static constexpr std::uint32_t kMostLetters = 32;

  struct Slot {
    std::uint32_t table;
    std::vector<Var> cells;
  };

  std::vector<WordTable> tables;
  std::vector<Slot> slots;
  std::uint32_t cells;
  std::vector<Entered> parts;  // whose fills are listed, the last part first
  Stems stems;
  std::uint32_t cache_bytes;
};

class Filler {
 public:
  explicit Filler(std::function<void()> poll) : meter(std::move(poll)) {}
  Filler(const Filler&) = delete;
  Filler& operator=(const Filler&) = delete;
  virtual ~Filler() = default;

  // Goes on to the next fill, or pauses past `check_limit`.
  virtual Outcome next(std::uint64_t check_limit) = 0;
  // Adds the letter in each cell of that fill.
  virtual void write(std::vector<Code>& letters) const = 0;
  // Gives away a large branch that is still to come, if there is one.
  virtual std::optional<Entered> split() = 0;
  // Drops the work in hand, and takes on a branch that was given away.
  virtual void resume(Entered branch) = 0;

  Meter meter;
};

std::unique_ptr<Filler> make_filler(Crossword crossword, std::function<void()> poll);

}  // namespace tupelo
