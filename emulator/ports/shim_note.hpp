#pragma once

#include <termios.h>

/// A PTY forgets the parity and data size that its client asks for. The shim leaves them for the
/// emulator in two control characters, which Linux stores and never looks at.
namespace si2emu::ports::shim_note {

inline constexpr tcflag_t lost_flags = PARENB | CSIZE;
inline constexpr int format_slot = 17;
inline constexpr int count_slot = 18;
inline constexpr int flag_shift = 4;
inline constexpr cc_t is_written = 0x80;

/// The count tells the shim's changes from those of a client that only copies an old note.
inline void write(termios& settings, tcflag_t flags, const termios& before) {
  settings.c_cc[format_slot] = is_written | (flags & lost_flags) >> flag_shift;
  settings.c_cc[count_slot] = before.c_cc[count_slot] + 1;
}

inline bool is_new(const termios& now, const termios& before) {
  return (now.c_cc[format_slot] & is_written) != 0 &&
         now.c_cc[count_slot] != before.c_cc[count_slot];
}

/// Puts the flags back that the PTY has lost, if there is a note of them.
inline void restore(termios& settings) {
  const cc_t note = settings.c_cc[format_slot];
  if ((note & is_written) == 0) return;
  settings.c_cflag = (settings.c_cflag & ~lost_flags) | ((note << flag_shift) & lost_flags);
}

}  // namespace si2emu::ports::shim_note
