#include "base/crc.hpp"

#include <boost/crc.hpp>

namespace si2emu {

Word crc16(ByteView bytes) {
  return boost::crc<16, 0x8005, 0xFFFF, 0, true, true>(bytes.data(), bytes.size());
}

}  // namespace si2emu
