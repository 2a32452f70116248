// The paper's algorithms as Python sees them: state the problem, pick a filter, then search.

#include <memory>

#include "paper/backtracking.hpp"
#include "paper/filters.hpp"
#include "python/bindings.hpp"
#include "python/rules.hpp"
#include "search/enumerator.hpp"

namespace tupelo::python {
namespace {

class PaperEngine final : public Enumerator {
 public:
  PaperEngine(const Array<std::uint32_t, 1>& sizes, nb::handle poll, bool plain)
      : csp_(checked_sizes(sizes), poller(poll), plain) {}

  std::size_t add_relation(const Array<std::int32_t, 2>& array,
                           const Array<std::uint32_t, 1>& sizes) {
    const Columns columns = checked_columns(array, view(sizes));
    for (std::uint32_t c = 0; c < columns.height; ++c) check_groups(columns[c], sizes(c));
    building().relations.emplace_back(columns, view(sizes), !csp_.plain);
    return csp_.relations.size() - 1;
  }

  // `dual` is negative for a table that is not encoded.
  void add_table(const Array<Var, 1>& scope, std::size_t relation, std::int64_t dual) {
    const auto sizes = sizes_of(scope);
    const paper::Tuples& tuples = csp_.relations.at(relation);
    require(std::ranges::equal(tuples.sizes(), sizes), "the table has other domain sizes");
    if (dual >= 0) check_variable(dual, tuples.count());
    building().add({to_vector(scope), &tuples, nullptr, dual < 0 ? kNone : static_cast<Var>(dual)});
  }

  void add_predicate(const Array<Var, 1>& scope, nb::handle holds) {
    add_rule(scope, paper::make_predicate_rule(predicate(holds), sizes_of(scope)));
  }

  void add_frequency_rule(const Array<Var, 1>& scope, const Array<std::int64_t, 1>& values,
                          const Array<std::int64_t, 1>& gaps) {
    const auto separation = csp_.plain ? paper::make_plain_separation : make_separation;
    add_rule(scope, frequency_rule(sizes_of(scope), view(values), view(gaps), separation));
  }

  std::size_t add_piecewise(const Array<std::int32_t, 1>& group_of, std::uint32_t groups) {
    check_groups(view(group_of), groups);
    building().decompositions.emplace_back(view(group_of), groups);
    return csp_.decompositions.size() - 1;
  }

  void connect(Var u, std::size_t of_u, Var v, std::size_t of_v) {
    const Piecewise& first = csp_.decompositions.at(of_u);
    const Piecewise& second = csp_.decompositions.at(of_v);
    check_variable(u, first.tuples());
    check_variable(v, second.tuples());
    require(first.groups() == second.groups(), "the decompositions do not match");
    building().connect(u, &first, v, &second);
  }

  void connect_ungrouped(Var u, Var v) {
    require(u < domains().count() && v < domains().count(), "no such variable");
    building().connect(u, nullptr, v, nullptr);
  }

  void use_filter(const char* name) {
    filter_ = paper::make_filter(name, building());
    require(filter_ != nullptr, "no such filter for this problem");
  }

  bool establish(bool singleton) {
    require(filter_ && !search_, "choose a filter first, and do not search");
    return singleton ? paper::establish_singleton(csp_, *filter_) : filter_->establish();
  }

  // A line of `candidates` is a variable that the search may assign, and its degree.
  void start(std::uint8_t look_ahead, const Array<std::uint32_t, 2>& candidates, bool dom_deg) {
    const auto level = static_cast<paper::LookAhead>(look_ahead);
    const bool partial = dynamic_cast<paper::PartialFilter*>(filter_.get()) != nullptr;
    require(filter_ && !search_ && (partial || level == paper::LookAhead::kMac), "a wrong filter");
    require(candidates.shape(1) == 2, "a candidate is a variable and a degree");
    std::vector<paper::Candidate> list;
    for (std::size_t i = 0; i < candidates.shape(0); ++i) {
      require(candidates(i, 0) < domains().count(), "no such variable");
      list.push_back({candidates(i, 0), candidates(i, 1)});
    }
    search_ = std::make_unique<paper::Backtracking>(csp_, *filter_, level, list, dom_deg);
  }

 private:
  const Store& store() const override { return csp_.store; }
  bool started() const override { return search_ != nullptr; }
  Outcome next(std::uint64_t check_limit) override { return search_->next(check_limit); }

  paper::Csp& building() {
    require(!filter_, "the filter has been chosen");
    return csp_;
  }

  static std::vector<Var> to_vector(const Array<Var, 1>& scope) {
    return {view(scope).begin(), view(scope).end()};
  }

  std::vector<std::uint32_t> sizes_of(const Array<Var, 1>& scope) const {
    return column_sizes(domains(), {scope.data(), 1, static_cast<std::uint32_t>(scope.size())});
  }

  static void check_groups(std::span<const std::int32_t> group_of, std::uint32_t groups) {
    require(groups < kNone / 2 && cells_within(group_of, 0, groups), "no such group");
  }

  void check_variable(std::size_t v, std::uint32_t tuples) const {
    require(v < domains().count() && domains().capacity(v) == tuples, "a wrong variable");
  }

  void add_rule(const Array<Var, 1>& scope, std::unique_ptr<Rule> rule) {
    building().add({to_vector(scope), nullptr, std::move(rule), kNone});
  }

  paper::Csp csp_;
  std::unique_ptr<paper::Filter> filter_;
  std::unique_ptr<paper::Backtracking> search_;
};

}  // namespace

void bind_paper_engine(nb::module_& module) {
  nb::class_<PaperEngine, Enumerator>(module, "PaperEngine")
      .def(nb::init<const Array<std::uint32_t, 1>&, nb::handle, bool>())
      .def("add_relation", &PaperEngine::add_relation, Unlocked())
      .def("add_table", &PaperEngine::add_table)
      .def("add_predicate", &PaperEngine::add_predicate)
      .def("add_frequency_rule", &PaperEngine::add_frequency_rule)
      .def("add_piecewise", &PaperEngine::add_piecewise)
      .def("connect", &PaperEngine::connect)
      .def("connect_ungrouped", &PaperEngine::connect_ungrouped)
      .def("use_filter", &PaperEngine::use_filter, Unlocked())
      .def("establish", &PaperEngine::establish, Unlocked())
      .def("start", &PaperEngine::start);
}

}  // namespace tupelo::python
