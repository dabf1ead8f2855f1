#include "drivers/burst_reader.hpp"

#include "drivers/driver.hpp"

namespace si2emu::drivers {

void BurstReader::add(Byte value, Time now) {
  if (data_.size() == buffer_size) end();
  if (data_.empty()) listener_.on_moment(Side::plc, Moment::begun);
  data_.push_back(value);
  last_ = now;
}

void BurstReader::end(bool is_sound) {
  if (data_.empty()) return;
  listener_.on_telegram({Side::plc, data_, is_sound, is_sound, is_sound ? "" : "incomplete"});
  data_.clear();
}

}  // namespace si2emu::drivers
