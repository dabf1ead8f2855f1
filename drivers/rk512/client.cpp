#include "drivers/rk512/client.hpp"

#include <algorithm>

namespace si2emu::drivers::rk512 {

std::size_t Client::part_size() const { return std::min(max_data, header_.size() - done_); }

Bytes Client::telegram() const {
  Bytes bytes =
      done_ == 0 ? header_.write() : Bytes{further_part, 0, header_.command, header_.type};
  if (!header_.is_fetch()) append(bytes, ByteView(data_).subspan(done_, part_size()));
  return bytes;
}

void Client::take(ByteView reaction) {
  flaw_ = find_flaw(reaction, header_, done_);
  error_ = Error{reaction[3]};
  if (is_over()) return;
  append(data_, reaction.subspan(short_header_size));
  done_ += part_size();
}

}  // namespace si2emu::drivers::rk512
