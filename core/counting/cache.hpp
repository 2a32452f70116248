// What was found for each component, under a key that states the component in full.
//
// A key is never a hash alone, so no collision can make a count wrong.
#pragma once

#include <string>
#include <unordered_map>

#include "counting/components.hpp"

namespace tupelo {

class Keys {
 public:
  Keys(const Network& network, const Components& components)
      : network_(network),
        domains_(network.store.domains),
        components_(components),
        written_(domains_.count()) {}

  // The variables with their domains, then the constraints with the values already given in them.
  const std::string& of(std::size_t component) {
    key_.clear();
    ++stamp_;
    put(components_.variables(component).size());
    Var last = 0;
    for (const Var x : components_.variables(component)) {
      put(x - std::exchange(last, x));
      written_[x] = stamp_;
      if (domains_.interval(x)) {
        put(domains_.low(x));
        put(domains_.high(x));
      } else {
        for (const Word word : domains_.words(x)) put(word);
      }
    }
    last = 0;
    for (const ConstraintId c : components_.constraints(component)) {
      put(c - std::exchange(last, c));
      for (const Var x : network_.scope(c)) {
        if (std::exchange(written_[x], stamp_) != stamp_) put(domains_.low(x));
      }
    }
    return key_;
  }

 private:
  // Seven bits to a byte. The eighth says that more follow.
  void put(Word number) {
    for (; number >= 0x80; number >>= 7) key_.push_back(static_cast<char>(number | 0x80));
    key_.push_back(static_cast<char>(number));
  }

  const Network& network_;
  const Domains& domains_;
  const Components& components_;
  std::string key_;
  std::vector<std::uint64_t> written_;
  std::uint64_t stamp_ = 0;
};

template <class Result>
class Cache {
 public:
  Cache(const Network& network, const Components& components, std::size_t budget)
      : keys_(network, components), budget_(budget) {}

  const Result* find(std::size_t component) {
    const auto found = results_.find(keys_.of(component));
    return found == results_.end() ? nullptr : &found->second;
  }

  // Past the budget it starts afresh, which costs time but changes no answer.
  void keep(std::size_t component, const Result& result, std::size_t result_bytes) {
    const std::string& key = keys_.of(component);
    bytes_ += key.size() + result_bytes + kEntryBytes;
    if (bytes_ > budget_) {
      results_.clear();
      bytes_ = 0;
    }
    results_.emplace(key, result);
  }

 private:
  static constexpr std::size_t kEntryBytes = 96;

  Keys keys_;
  std::size_t budget_;
  std::size_t bytes_ = 0;
  std::unordered_map<std::string, Result> results_;
};

}  // namespace tupelo
