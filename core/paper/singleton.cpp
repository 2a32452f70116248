// Singleton consistency (Example 5.1): a value stays if the filter survives assigning it.

#include "paper/filters.hpp"

namespace tupelo::paper {

bool establish_singleton(Csp& csp, Filter& filter) {
  Domains& domains = csp.store.domains;
  if (!filter.establish()) return false;
  for (bool deleted = true; deleted;) {
    deleted = false;
    for (Var x = 0; x < domains.count(); ++x) {
      for (Value a = domains.min(x); a != kNone; a = domains.next(x, a + 1)) {
        csp.store.push();
        domains.assign(x, a);
        const bool survives = filter.maintain({&x, 1});
        filter.before_undo(csp.store.parent_changes());
        csp.store.pop();
        if (survives) continue;
        if (!domains.remove(x, a) || !filter.maintain({&x, 1})) return false;
        deleted = true;
      }
    }
  }
  return true;
}

}  // namespace tupelo::paper
