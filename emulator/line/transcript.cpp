#include "emulator/line/transcript.hpp"

#include <algorithm>

namespace si2emu::line {

void Transcript::add(ByteView bytes, Time first, Duration spacing) {
  if (oldest_ > max_size) free_dropped();
  const bool goes_on = !runs_.empty() && runs_.back().spacing == spacing &&
                       runs_.back().time_of(values_.size()) == first;
  if (!goes_on) runs_.push_back({values_.size(), first, spacing});
  if (bytes.size() == 1) {
    values_.push_back(bytes.front());  // Most are single, and this is quicker.
  } else {
    append(values_, bytes);
  }
  const std::size_t surplus = size() - std::min(size(), max_size);
  forgotten_ += surplus;
  oldest_ += surplus;
}

std::vector<Transcript::Run>::const_iterator Transcript::oldest_run() const {
  return std::ranges::upper_bound(runs_, oldest_, {}, &Run::begin) - 1;
}

Time Transcript::first_time() const { return oldest_run()->time_of(oldest_); }

void Transcript::drop_before(Time time) {
  while (!empty() && first_time() < time) ++oldest_;
}

void Transcript::free_dropped() {
  runs_.erase(runs_.begin(), oldest_run());
  runs_.front() = {oldest_, runs_.front().time_of(oldest_), runs_.front().spacing};
  for (Run& run : runs_) run.begin -= oldest_;
  values_.erase(values_.begin(), values_.begin() + static_cast<std::ptrdiff_t>(oldest_));
  oldest_ = 0;
}

}  // namespace si2emu::line
