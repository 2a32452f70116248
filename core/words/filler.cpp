// Forward checking on the hidden encoding, with each hidden variable's domain taken from a cache.
//
// A slot reacts only to cells that have come down to one letter, where arc consistency would react
// to every letter lost. The search then has some ten times the nodes. But what is left of a slot
// depends on its pattern alone, so a step is a look-up, and a node is far cheaper still.

#include "words/filler.hpp"

#include <algorithm>
#include <array>
#include <cstring>
#include <limits>

#include "words/patterns.hpp"

namespace tupelo {
namespace {

template <std::uint32_t kBlocks>
class ForwardFiller final : public Filler {
 public:
  ForwardFiller(Crossword crossword, std::function<void()> poll)
      : Filler(std::move(poll)),
        crossword_(std::move(crossword)),
        patterns_(crossword_, meter),
        taken_(crossword_.stems),
        given_keys_(taken_.size()),
        slots_(crossword_.slots.size()),
        homes_(crossword_.cells, {kNoSlot, 0}),
        levels_(crossword_.cells + 1) {
    for (std::uint32_t s = 0; s < slots_.size(); ++s) {
      slots_[s].crossings.fill({kNoSlot, 0});
      for (std::uint8_t p = 0; const Var cell : crossword_.slots[s].cells) {
        link(homes_[cell], {static_cast<std::uint8_t>(s), p++});
      }
    }
    for (std::uint32_t n = 1; n < by_letters_.size(); ++n) by_letters_[n] = scaled_log(n);
    for (Level& level : levels_) level.state.patterns.fill(patterns_.anything());
    weigh_failures();
    const auto wordless = [](const WordTable& table) { return table.weights.empty(); };
    if (std::ranges::none_of(crossword_.tables, wordless)) waiting_ = crossword_.parts;
  }

  Outcome next(std::uint64_t check_limit) override {
    while (meter.checks < check_limit) {
      meter.poll_if_due();
      while (depth_ > 0 && levels_[depth_ - 1].untried == 0) --depth_;
      if (patterns_.full()) start_afresh();
      if (depth_ == 0 && waiting_.empty()) return Outcome::kExhausted;
      if ((depth_ == 0 ? enter_branch() : try_letter()) && !branch()) return Outcome::kSolution;
    }
    return Outcome::kPaused;
  }

  void write(std::vector<Code>& letters) const override {
    for (const auto [s, p] : homes_)
      letters.push_back(first_bit(sets(levels_[depth_].state, s)[p]));
  }

  std::optional<Entered> split() override {
    if (waiting_.size() > (depth_ == 0 ? 1 : 0)) {
      Entered other = std::move(waiting_.front());
      waiting_.erase(waiting_.begin());
      return other;
    }
    return split_path();
  }

  void resume(Entered branch) override {
    depth_ = 0;
    waiting_.clear();
    waiting_.push_back(std::move(branch));
  }

 private:
  using Sets = LetterSets<kBlocks>;
  using Ref = const Pattern<kBlocks>*;

  static constexpr std::uint8_t kNoSlot = Crossword::kMostSlots;
  static constexpr std::uint32_t kRefsPerCopy = 8;
  static constexpr std::uint32_t kChecksPerStep = 8;
  // Putting letters in order pays only where there are many, near the top.
  static constexpr std::uint32_t kFewestOrdered = 5;
  static constexpr std::uint32_t kBranchingsPerWeighing = 1024;
  static constexpr std::uint32_t kPlaceBits = 16;
  static constexpr float kFailureFactor = 0.3F;

  struct Place {
    std::uint8_t slot;
    std::uint8_t position;
  };

  struct Slot {
    std::array<Place, Sets::kPositions> crossings;
    std::uint32_t own = 0;      // the positions whose cells no earlier slot has
    std::uint32_t crossed = 0;  // those that another slot has too
    std::uint64_t failures = 1;
    // For each position: its place in the low bits, less a bonus for the failures of its two slots.
    std::array<std::int32_t, Sets::kPositions> biases{};
  };

  struct State {
    alignas(Block) std::array<Ref, kNoSlot + 1> patterns{};
    Word complete = 0;  // slots, as bits
  };

  // A letter for a cell, and what it makes of the two slots through that.
  struct Option {
    Value letter;
    Ref pattern;
    Ref crossing_pattern;
  };

  struct Level {
    State state;
    std::array<Sets, 2> allowed;  // to the two slots, by those that cross them
    Place place;
    Value letter;  // the one that is being tried
    std::uint32_t keys;
    std::uint32_t untried;
    std::array<Option, Crossword::kMostLetters> options;  // the best is the last
  };

  static std::int32_t scaled_log(float x) {
    return static_cast<std::int32_t>(Patterns<kBlocks>::kScale * rough_log(x));
  }

  void link(Place& home, Place place) {
    if (home.slot == kNoSlot) {
      home = place;
      slots_[place.slot].own |= 1U << place.position;
      owners_ |= bit(place.slot);
      return;
    }
    for (const auto& [from, to] : {std::pair(place, home), std::pair(home, place)}) {
      slots_[from.slot].crossings[from.position] = to;
      slots_[from.slot].crossed |= 1U << from.position;
    }
  }

  static const Sets& sets(const State& state, std::uint32_t s) {
    return state.patterns[s]->letters;
  }

  Sets allowed_to(const State& state, std::uint32_t s) const {
    Sets allowed;
    for (std::uint32_t b = 0; b < kBlocks; ++b) {
      allowed.blocks[b] = Lanes<std::uint32_t>::from([&](std::uint32_t lane) {
        const auto [other, p] = slots_[s].crossings[b * Lanes<std::uint32_t>::kCount + lane];
        return sets(state, other)[p];
      });
    }
    return allowed;
  }

  // The letter is given as its bit. The slot must then be revised.
  [[gnu::always_inline]] bool enter(State& state, Place place, std::uint32_t letter) {
    Ref& pattern = state.patterns[place.slot];
    const std::uint32_t possible = pattern->letters[place.position];
    if ((possible & letter) == 0) return false;
    if (possible != letter) pattern = patterns_.child(pattern, place.position, letter);
    return true;
  }

  // Enters in a slot each letter that has no rival. It passes on those at the positions `crossed`,
  // and adds the slots that get them to `due`.
  [[gnu::always_inline]] bool revise(State& state, std::uint32_t s, Ref pattern,
                                     const Sets& allowed, std::uint32_t crossed, Word& due) {
    while (true) {
      meter.checks += kChecksPerStep;
      const Sets left = pattern->letters & allowed;
      if (left.empty() != 0) {
        ++slots_[s].failures;
        return false;
      }
      const std::uint32_t fixed = left.fixed();
      const std::uint32_t unentered = fixed & ~pattern->letters.fixed();
      if (unentered == 0) {
        state.patterns[s] = pattern;
        state.complete |= Word{fixed == Sets::kEveryPosition} << s;
        // All at once, so that the waits for their new patterns overlap.
        for (const std::uint32_t p : Bits(fixed & ~allowed.fixed() & crossed)) {
          if (!enter(state, slots_[s].crossings[p], pattern->letters[p])) return false;
          due |= bit(slots_[s].crossings[p].slot);
        }
        return true;
      }
      const std::uint32_t p = first_bit(unentered);
      pattern = patterns_.child(pattern, p, pattern->letters[p] & allowed[p]);
    }
  }

  bool propagate(State& state, Word due) {
    while (due != 0) {
      const std::uint32_t s = first_bit(due);
      due &= due - 1;
      if (!revise(state, s, state.patterns[s], allowed_to(state, s), slots_[s].crossed, due))
        return false;
    }
    return true;
  }

  bool take_keys(const State& state, Word slots) {
    for (const std::uint32_t s : Bits(slots)) {
      std::array<Value, Sets::kPositions> word;
      for (std::uint32_t p = 0; p < word.size(); ++p) word[p] = first_bit(sets(state, s)[p]);
      meter.checks += kChecksPerStep;
      if (taken_.clashes(std::span(word).first(crossword_.slots[s].cells.size()))) return false;
      taken_.take();
    }
    return true;
  }

  // These two make the state of the level below the newest. They return false if it has no fill.
  bool enter_branch() {
    branch_ = std::move(waiting_.back());
    waiting_.pop_back();
    State& state = levels_[0].state;
    state.complete = 0;
    for (std::uint32_t s = 0; s < slots_.size(); ++s) {
      state.patterns[s] = patterns_.root(crossword_.slots[s].table);
    }
    for (const auto& [cell, letter] : branch_) {
      if (!enter(state, homes_[cell], 1U << letter)) return false;
    }
    taken_.back_to(given_keys_);
    return propagate(state, low_bits(slots_.size())) && take_keys(state, state.complete);
  }

  bool try_letter() {
    Level& level = levels_[depth_ - 1];
    const auto [letter, pattern, crossing_pattern] = level.options[--level.untried];
    const auto [s, p] = level.place;
    const auto [other, q] = slots_[s].crossings[p];
    level.letter = letter;
    ++meter.nodes;
    State& state = levels_[depth_].state;
    for (std::uint32_t first = 0; first < slots_.size(); first += kRefsPerCopy) {
      const void* from = static_cast<const void*>(&level.state.patterns[first]);
      std::memcpy(static_cast<void*>(&state.patterns[first]), from, sizeof(Ref) * kRefsPerCopy);
    }
    state.complete = level.state.complete;
    Word due = 0;
    if (!revise(state, s, pattern, level.allowed[0], slots_[s].crossed & ~(1U << p), due))
      return false;
    if (other != kNoSlot && !revise(state, other, crossing_pattern, level.allowed[1],
                                    slots_[other].crossed & ~(1U << q), due)) {
      return false;
    }
    if (!propagate(state, due)) return false;
    taken_.back_to(level.keys);
    return take_keys(state, state.complete & ~level.state.complete);
  }

  // Makes that level the newest, with the letters for one cell. Returns false if it is a fill.
  bool branch() {
    Level& level = levels_[depth_];
    const State& state = level.state;
    if (state.complete == low_bits(slots_.size())) return false;
    const auto [s, p] = level.place = choose_cell(state);
    const auto [other, q] = slots_[s].crossings[p];
    const bool checked = other != kNoSlot;
    const Ref own = state.patterns[s];
    const Ref crossing = checked ? state.patterns[other] : own;  // or the slot stands in for it
    std::uint32_t count = 0;
    for (const Value a : Bits(own->letters[p] & sets(state, other)[q])) {
      level.options[count++] = {a, patterns_.child(own, p, 1U << a),
                                patterns_.child(crossing, checked ? q : p, 1U << a)};
    }
    level.allowed = {allowed_to(state, s), allowed_to(state, checked ? other : s)};
    // Many letters fail at once. A loop with no branch drops those, and overlaps its waits.
    std::uint32_t kept = 0;
    for (const Option option : std::span(level.options).first(count)) {
      level.options[kept] = option;
      const std::uint32_t empty = (option.pattern->letters & level.allowed[0]).empty() |
                                  (option.crossing_pattern->letters & level.allowed[1]).empty();
      kept += empty == 0 ? 1 : 0;
    }
    if (kept >= kFewestOrdered) order(std::span(level.options).first(kept));
    level.untried = kept;
    level.keys = taken_.size();
    ++depth_;
    return true;
  }

  // The cell with the fewest letters and the least freedom, in slots that often fail.
  Place choose_cell(const State& state) {
    if (++branchings_ % kBranchingsPerWeighing == 0) weigh_failures();
    std::int32_t best = std::numeric_limits<std::int32_t>::max();
    for (const std::uint32_t s : Bits(owners_ & ~state.complete)) {
      const Slot& slot = slots_[s];
      const Ref own = state.patterns[s];
      for (const std::uint32_t p : Bits(slot.own & ~own->letters.fixed())) {
        const auto [other, q] = slot.crossings[p];
        const Ref crossing = state.patterns[other];
        const std::int32_t score = by_letters_[count_bits(own->letters[p] & crossing->letters[q])] +
                                   own->freedom[p] + crossing->freedom[q];
        best = std::min(best, (score << kPlaceBits) + slot.biases[p]);
      }
    }
    return {static_cast<std::uint8_t>(best >> 8), static_cast<std::uint8_t>(best)};
  }

  [[gnu::noinline]] void weigh_failures() {
    std::array<std::int32_t, kNoSlot + 1> bonuses{};
    for (std::uint32_t s = 0; s < slots_.size(); ++s) {
      bonuses[s] = static_cast<std::int32_t>(kFailureFactor * scaled_log(slots_[s].failures));
    }
    for (std::uint32_t s = 0; s < slots_.size(); ++s) {
      for (std::uint32_t p = 0; p < Sets::kPositions; ++p) {
        const std::int32_t bonus = bonuses[s] + bonuses[slots_[s].crossings[p].slot];
        slots_[s].biases[p] = static_cast<std::int32_t>(s << 8 | p) - (bonus << kPlaceBits);
      }
    }
  }

  // First the letter that leaves the greatest weight of words, as heuristics/preferences.hpp does.
  [[gnu::noinline]] void order(std::span<Option> options) const {
    const auto promise = [&](const Option& option) {
      return patterns_.weight(option.pattern) * patterns_.weight(option.crossing_pattern);
    };
    for (std::size_t i = 1; i < options.size(); ++i) {
      for (std::size_t j = i; j > 0 && promise(options[j]) < promise(options[j - 1]); --j) {
        std::swap(options[j], options[j - 1]);
      }
    }
  }

  std::optional<Entered> split_path() {
    Entered other = branch_;
    for (Level& level : std::span(levels_).first(depth_)) {
      const Var cell = crossword_.slots[level.place.slot].cells[level.place.position];
      if (level.untried != 0) {
        other.emplace_back(cell, level.options[--level.untried].letter);
        return other;
      }
      other.emplace_back(cell, level.letter);
    }
    return std::nullopt;
  }

  // The cache is full, so what is left to do is put in a form that does without it.
  [[gnu::noinline]] void start_afresh() {
    while (std::optional<Entered> other = split_path()) waiting_.push_back(std::move(*other));
    depth_ = 0;
    patterns_.clear();
  }

  Crossword crossword_;
  Patterns<kBlocks> patterns_;
  TakenKeys taken_;
  std::uint32_t given_keys_;
  std::vector<Slot> slots_;
  std::vector<Place> homes_;  // for each cell, its first slot
  Word owners_ = 0;           // the slots that are some cell's first
  std::array<std::int32_t, Crossword::kMostLetters + 1> by_letters_{};
  std::vector<Entered> waiting_;
  Entered branch_;  // the letters above the first level
  std::vector<Level> levels_;
  std::uint32_t depth_ = 0;
  std::uint32_t branchings_ = 0;
};

}  // namespace

std::unique_ptr<Filler> make_filler(Crossword crossword, std::function<void()> poll) {
  const auto fits = [](const WordTable& table) {
    return table.length <= LetterSets<1>::kPositions;
  };
  if (std::ranges::all_of(crossword.tables, fits)) {
    return std::make_unique<ForwardFiller<1>>(std::move(crossword), std::move(poll));
  }
  return std::make_unique<ForwardFiller<2>>(std::move(crossword), std::move(poll));
}

}  // namespace tupelo
