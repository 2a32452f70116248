// Where searches of one network, each on its own thread, leave what they learn for the others.
#pragma once

#include <deque>
#include <mutex>
#include <utility>
#include <vector>

#include "state/domains.hpp"
#include "state/loss.hpp"

namespace tupelo {

template <class Parcel>
class Exchange {
 public:
  struct Member {
    std::uint32_t number;
    std::size_t read = 0;
  };

  Member join() {
    const std::scoped_lock lock(mutex_);
    return {members_++};
  }

  void send(const Member& sender, Parcel parcel) {
    const std::scoped_lock lock(mutex_);
    parcels_.emplace_back(sender.number, std::move(parcel));
    if (parcels_.size() <= kMostParcels) return;
    parcels_.pop_front();
    ++dropped_;
  }

  // What others have sent since the reader's last call.
  std::vector<Parcel> receive(Member& reader) {
    const std::scoped_lock lock(mutex_);
    std::vector<Parcel> news;
    std::size_t& read = reader.read;
    for (read = std::max(read, dropped_); read < dropped_ + parcels_.size(); ++read) {
      const auto& [sender, parcel] = parcels_[read - dropped_];
      if (sender != reader.number) news.push_back(parcel);
    }
    return news;
  }

 private:
  static constexpr std::size_t kMostParcels = 1 << 12;

  std::mutex mutex_;
  std::deque<std::pair<std::uint32_t, Parcel>> parcels_;
  std::size_t dropped_ = 0;
  std::uint32_t members_ = 0;
};

struct LearntClause {
  std::vector<Loss> nogood;
  std::uint32_t glue;
};

using ClauseExchange = Exchange<LearntClause>;

}  // namespace tupelo
