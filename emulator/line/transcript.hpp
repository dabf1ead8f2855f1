#pragma once

#include <vector>

#include "base/bytes.hpp"
#include "base/time.hpp"

namespace si2emu::line {

/// The characters that a cable has carried, in the sender's format, for steps that compare them. It
/// keeps the newest `max_size`.
class Transcript {
 public:
  static constexpr std::size_t max_size = 1 << 16;

  /// The first has arrived at `first`, and each further one `spacing` later.
  void add(ByteView bytes, Time first, Duration spacing);

  bool empty() const { return size() == 0; }
  std::size_t size() const { return values_.size() - oldest_; }
  /// Oldest first, and valid until the next `add`.
  ByteView peek(std::size_t most) const {
    return ByteView(values_).subspan(oldest_, std::min(most, size()));
  }
  /// When the oldest has arrived. It must not be empty.
  Time first_time() const;
  /// How many were pushed out before anybody had dropped them.
  std::uint64_t forgotten() const { return forgotten_; }

  void drop(std::size_t count) { oldest_ += std::min(count, size()); }
  void drop_before(Time time);
  void clear() { drop(size()); }

 private:
  // Characters that have come without a pause. It lasts until the next run begins.
  struct Run {
    std::size_t begin;  // In `values_`.
    Time first;
    Duration spacing;

    Time time_of(std::size_t index) const {
      return first + spacing * static_cast<std::int64_t>(index - begin);
    }
  };

  std::vector<Run>::const_iterator oldest_run() const;
  void free_dropped();

  Bytes values_;
  std::vector<Run> runs_;
  std::size_t oldest_ = 0;
  std::uint64_t forgotten_ = 0;
};

}  // namespace si2emu::line
