#pragma once

#include <termios.h>

#include "emulator/ports/port.hpp"

namespace si2emu::ports {

/// Raw mode with the line's speed and format.
void make_raw(termios& settings, const drivers::LineFormat& format);

ClientSettings read_settings(const termios& settings);

}  // namespace si2emu::ports
