#pragma once

#include "drivers/modbus/frame.hpp"

namespace si2emu::drivers::modbus {

struct Settings {
  LineFormat line;
  Framing framing = Framing::rtu;
  Byte address = 1;    ///< A slave's.
  Duration wait = 1s;  ///< A master's, from the end of its request to the beginning of the answer.

  Duration frame_pause() const { return pause_that_ends_frame(framing, line); }
};

}  // namespace si2emu::drivers::modbus
