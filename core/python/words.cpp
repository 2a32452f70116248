// Distinct stems and the filler, as Python sees them.

#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <limits>

#include "python/bindings.hpp"
#include "python/engine.hpp"
#include "words/filler.hpp"

namespace tupelo::python {
namespace {

using PlainStems = std::tuple<std::vector<std::tuple<Letters, Letters, std::uint32_t>>,
                              std::uint32_t, std::vector<Letters>>;

Stems to_stems(const PlainStems& plain) {
  Stems stems{{}, std::get<1>(plain), std::get<2>(plain)};
  for (const auto& [letters, replacement, shortest] : std::get<0>(plain)) {
    stems.endings.push_back({letters, replacement, shortest});
  }
  return stems;
}

void add_distinct_stems(Engine& engine, const std::vector<std::vector<Var>>& lists,
                        const PlainStems& stems) {
  Network& network = engine.building();
  for (const auto& list : lists) {
    for (const Var x : list) bitset_size(network.store.domains, x);
    require(!list.empty() && distinct(list).size() == list.size(), "a wrong list");
  }
  require(!lists.empty(), "no list");
  network.add(make_distinct_stems(lists, to_stems(stems)));
}

// It has the methods of an engine that threads need to share a listing.
class CheckedFiller {
 public:
  CheckedFiller(std::uint32_t cells, std::uint32_t cache_bytes)
      : crossword_{{}, {}, cells, {}, {}, cache_bytes} {
    require(cells > 0 && cells <= Crossword::kMostSlots * Crossword::kLongestSlot, "wrong cells");
    slots_of_.resize(cells);
  }

  // A line of `letters` for each word, and one of `scopes` for each slot that takes those words.
  void add_words(const Array<std::uint8_t, 2>& letters, const Array<float, 1>& weights,
                 const Array<Var, 2>& scopes) {
    const std::span all(letters.data(), letters.size());
    const std::uint32_t length = view(letters).width;
    require(!filler_ && length > 0 && length <= Crossword::kLongestSlot &&
                scopes.shape(1) == length && scopes.shape(0) > 0 &&
                weights.size() == letters.shape(0) && weights.size() < kMostWords &&
                (all.empty() || std::ranges::max(all) < Crossword::kMostLetters),
            "wrong words");
    const std::uint32_t table = crossword_.tables.size();
    crossword_.tables.push_back(
        {length, {all.begin(), all.end()}, {weights.data(), weights.data() + weights.size()}});
    for (std::uint32_t i = 0; i < scopes.shape(0); ++i) add_slot(table, view(scopes)[i]);
  }

  void start(const std::vector<Entered>& parts, const PlainStems& stems, nb::handle poll) {
    require(!filler_ && std::ranges::count(slots_of_, 0) == 0, "a cell is in no slot");
    for (const Entered& part : parts) crossword_.parts.push_back(checked(part));
    crossword_.stems = to_stems(stems);
    filler_ = make_filler(std::move(crossword_), poller(poll));
  }

  bool seek(std::uint64_t budget) {
    in_hand_ = advance(checks() + budget);
    return in_hand_ || exhausted;
  }

  auto solutions(std::uint32_t most, std::uint32_t width, std::uint64_t patience) {
    require(width == slots_of_.size(), "a wrong width");
    std::vector<Code> letters;
    std::size_t rows = 0;
    unlocked([&] {
      for (auto limit = std::numeric_limits<std::uint64_t>::max(); rows < most && advance(limit);) {
        if (rows++ == 0) limit = checks() + patience;
        filler_->write(letters);
      }
    });
    return to_numpy(std::move(letters), {rows, width});
  }

  std::optional<Entered> split() { return at_rest().split(); }

  void resume(const Entered& branch) {
    at_rest().resume(checked(branch));
    exhausted = in_hand_ = false;
  }

  std::uint64_t nodes() const { return filler_ ? filler_->meter.nodes : 0; }
  std::uint64_t checks() const { return filler_ ? filler_->meter.checks : 0; }

  std::uint64_t found = 0;
  bool exhausted = false;

 private:
  static constexpr std::size_t kMostWords = 1 << 22;

  void add_slot(std::uint32_t table, std::span<const Var> cells) {
    const std::size_t slot = crossword_.slots.size();
    require(slot < Crossword::kMostSlots, "too many slots");
    Word crossed = bit(slot);
    for (const Var cell : cells) {
      require(cell < slots_of_.size() && count_bits(slots_of_[cell]) < 2 &&
                  (slots_of_[cell] & crossed) == 0,
              "the slots do not cross as in a grid");
      crossed |= slots_of_[cell];
      slots_of_[cell] |= bit(slot);
    }
    crossword_.slots.push_back({table, {cells.begin(), cells.end()}});
  }

  Entered checked(const Entered& entered) const {
    require(entered.size() <= slots_of_.size(), "too many letters");
    for (const auto& [cell, letter] : entered) {
      require(cell < slots_of_.size() && letter < Crossword::kMostLetters, "a wrong letter");
    }
    return entered;
  }

  Filler& at_rest() const {
    require(filler_ && !running_, "the search has not started, or was stopped");
    return *filler_;
  }

  bool advance(std::uint64_t check_limit) {
    Filler& filler = at_rest();
    if (std::exchange(in_hand_, false)) return true;
    running_ = true;  // stays set if a poll throws
    const Outcome outcome = filler.next(check_limit);
    running_ = false;
    exhausted = outcome == Outcome::kExhausted;
    found += outcome == Outcome::kSolution ? 1 : 0;
    return outcome == Outcome::kSolution;
  }

  Crossword crossword_;
  std::vector<Word> slots_of_;  // each cell's, as bits
  std::unique_ptr<Filler> filler_;
  bool in_hand_ = false;
  bool running_ = false;
};

}  // namespace

void bind_words(nb::module_& module, nb::class_<Engine, Enumerator>& engine) {
  engine.def("add_distinct_stems", &add_distinct_stems);
  nb::class_<CheckedFiller>(module, "Filler")
      .def(nb::init<std::uint32_t, std::uint32_t>())
      .def("add_words", &CheckedFiller::add_words)
      .def("start", &CheckedFiller::start)
      .def("seek", &CheckedFiller::seek, Unlocked())
      .def("solutions", &CheckedFiller::solutions)
      .def("split", &CheckedFiller::split)
      .def("resume", &CheckedFiller::resume)
      .def_ro("found", &CheckedFiller::found)
      .def_ro("exhausted", &CheckedFiller::exhausted)
      .def_prop_ro("nodes", &CheckedFiller::nodes)
      .def_prop_ro("checks", &CheckedFiller::checks);
}

}  // namespace tupelo::python
