// Where learners of one network, each on its own thread, leave their best clauses for the others.
#pragma once

#include <deque>
#include <mutex>
#include <span>
#include <vector>

#include "state/loss.hpp"

namespace tupelo {

class Exchange {
 public:
  struct Parcel {
    std::vector<Loss> nogood;
    std::uint32_t glue;
    const void* sender;
  };

  void send(Parcel parcel) {
    const std::scoped_lock lock(mutex_);
    parcels_.push_back(std::move(parcel));
    if (parcels_.size() <= kMostParcels) return;
    parcels_.pop_front();
    ++dropped_;
  }

  // What others have sent since the reader's last call. `read` is its place, and starts at 0.
  std::vector<Parcel> receive(const void* reader, std::size_t& read) {
    const std::scoped_lock lock(mutex_);
    std::vector<Parcel> news;
    for (read = std::max(read, dropped_); read < dropped_ + parcels_.size(); ++read) {
      if (parcels_[read - dropped_].sender != reader) news.push_back(parcels_[read - dropped_]);
    }
    return news;
  }

 private:
  static constexpr std::size_t kMostParcels = 1 << 12;

  std::mutex mutex_;
  std::deque<Parcel> parcels_;
  std::size_t dropped_ = 0;
};

}  // namespace tupelo
