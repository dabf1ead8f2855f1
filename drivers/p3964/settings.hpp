#pragma once

#include "drivers/line_format.hpp"

namespace si2emu::drivers::p3964 {

/// The defaults are the presets of appendix B.
struct Settings {
  LineFormat line;
  bool with_bcc = true;  ///< 3964R.
  bool high_priority = true;
  Duration char_timeout = 220ms;       ///< ZVZ, DT in DB1.
  Duration ack_timeout = 2s;           ///< QVZ, TIO in DB1.
  Duration block_wait = 4s;            ///< BWZ, BWT in DB1.
  int connect_tries = 6;               ///< TTE.
  int send_tries = 6;                  ///< TTS.
  bool refuses_noise_at_once = false;  ///< The S5 waits until the line has been quiet for ZVZ.
};

}  // namespace si2emu::drivers::p3964
