#include "counting/rules.hpp"

#include "counting/table_clauses.hpp"

namespace tupelo::counting {
namespace {

// A table may always become so many clauses. Beyond that, each must stand for some rows, or the
// table has no structure for clauses to show, and its kernel prunes better.
constexpr std::size_t kFewClauses = 24;
constexpr std::size_t kMostClauses = 512;
constexpr std::size_t kRowsPerClause = 8;

// The steps that the search for the clauses of allowed rows may take. Once it has given up on many
// tables, the others are likely to be of their kind, and get only a glance.
constexpr std::uint64_t kStepsPerTable = 100'000;
constexpr std::uint64_t kStepsPerCell = 8;
constexpr std::uint32_t kPatience = 64;
constexpr std::uint64_t kGlance = 2000;

// Forbidden rows are *dense* if they are this share of all combinations.
constexpr double kDenseShare = 1.0 / 32;

// With more forbidden rows than the first, it is quicker to try every combination of all the
// columns but one, unless there are more of those for each row than the second.
constexpr std::uint32_t kLongTable = 2048;
constexpr double kStemsPerRow = 4;

// All the terms together take at most so many words, with what each costs besides its values.
constexpr std::uint64_t kMostTermWords = 1 << 24;
constexpr std::uint64_t kWordsPerTerm = 8;

std::optional<std::vector<Clause>> table_as_clauses(Columns cells,
                                                    std::span<const std::uint32_t> sizes,
                                                    bool allowed, bool patient, Meter& meter) {
  const std::size_t most = std::clamp(cells.width / kRowsPerClause, kFewClauses, kMostClauses);
  if (allowed) {
    if (!RowSets::fit(cells, sizes)) return std::nullopt;
    const std::uint64_t budget =
        patient ? kStepsPerTable + kStepsPerCell * cells.width * cells.height : kGlance;
    return clauses_of_allowed(RowSets(cells, sizes, meter), most, budget, meter);
  }
  double combinations = 1;
  std::uint64_t row_words = 0;
  for (const std::uint32_t size : sizes) {
    combinations *= size;
    row_words += kWordsPerTerm + words_for(size);
  }
  if (row_words > kMostTermWords / std::max(cells.width, 1U)) return std::nullopt;
  const double stems = combinations / std::ranges::max(sizes);
  if (cells.width > kLongTable && stems <= kStemsPerRow * cells.width) return std::nullopt;
  std::vector<Clause> clauses = clauses_of_forbidden(cells, sizes, meter);
  // A pair needs no clauses to come apart: one value does that.
  const bool needless = cells.height == 2 || cells.width >= kDenseShare * combinations;
  if (clauses.size() > most && needless) return std::nullopt;
  return clauses;
}

}  // namespace

bool Rules::restate(Columns cells, std::span<const std::uint32_t> sizes, Matrix<Var> scopes,
                    bool allowed, Meter& meter) {
  const std::optional<std::vector<Clause>> found =
      table_as_clauses(cells, sizes, allowed, refusals_ < kPatience, meter);
  if (!found) {
    ++refusals_;
    return false;
  }
  std::uint64_t words = 0;
  for (const Clause& clause : *found) {
    for (const Term& term : clause) words += kWordsPerTerm + term.values.words().size();
  }
  if (words > (kMostTermWords - words_) / scopes.height) return false;
  words_ += words * scopes.height;
  for (std::uint32_t i = 0; i < scopes.height; ++i) {
    for (Clause clause : *found) {
      for (Term& term : clause) term.var = scopes[i][term.var];
      clauses.push_back(clause_of(std::move(clause)));
    }
    meter.charge(words);
  }
  return true;
}

void Rules::keep(Columns cells, std::span<const std::uint32_t> sizes, Matrix<Var> scopes,
                 bool allowed, Meter& meter) {
  std::shared_ptr<const RowSets> rows;
  if (allowed && RowSets::fit(cells, sizes)) rows = std::make_shared<RowSets>(cells, sizes, meter);
  for (std::uint32_t i = 0; i < scopes.height; ++i) {
    tables.push_back({{scopes[i].begin(), scopes[i].end()}, rows});
  }
}

}  // namespace tupelo::counting
