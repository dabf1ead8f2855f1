#pragma once

#include "base/bytes.hpp"

namespace si2emu {

/// CRC-16 with the reflected polynomial A001H, from FFFFH. With its own result appended, low byte
/// first, it gives 0.
Word crc16(ByteView bytes);

}  // namespace si2emu
