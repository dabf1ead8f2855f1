#include "drivers/burst_reader.hpp"

#include <utility>

#include "drivers/driver.hpp"

namespace si2emu::drivers {

void BurstReader::add(Byte value, Time now) {
  if (data_.size() == buffer_size) end();
  if (data_.empty()) listener_.on_moment(Side::plc, Moment::begun);
  data_.push_back(value);
  last_ = now;
}

void BurstReader::end(bool is_sound) {
  const bool is_unasked = std::exchange(is_unasked_, false);
  if (data_.empty()) return;
  listener_.on_telegram(
      {Side::plc, data_, is_sound, is_sound, is_sound ? "" : "incomplete", is_unasked});
  data_.clear();
}

}  // namespace si2emu::drivers
