// A library to preload into a client. On the PTY named in SI2EMU_PORT or SI2EMU_SI1, and on nothing
// else, it makes the calls succeed that a serial port has and a PTY lacks: parity, 7 data bits and
// the modem lines. It is loaded into foreign programs, so it uses only the C library.

#include <dlfcn.h>
#include <linux/serial.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <termios.h>

#include <atomic>
#include <cerrno>
#include <cstdarg>
#include <cstdlib>

#include "shim_note.hpp"

namespace {

namespace note = si2emu::ports::shim_note;

constexpr int always_ready = TIOCM_CTS | TIOCM_DSR | TIOCM_CAR;

// What the client believes it has set.
struct Pretence {
  const char* variable;
  std::atomic<int> modem_lines{TIOCM_DTR | TIOCM_RTS};
};
Pretence pretences[] = {{"SI2EMU_PORT"}, {"SI2EMU_SI1"}};

Pretence* pretence_for(int fd) {
  const int old_errno = errno;
  Pretence* found = nullptr;
  struct stat opened{};
  struct stat ours{};
  for (Pretence& pretence : pretences) {
    const char* path = std::getenv(pretence.variable);
    if (path != nullptr && fstat(fd, &opened) == 0 && S_ISCHR(opened.st_mode) &&
        stat(path, &ours) == 0 && opened.st_dev == ours.st_dev && opened.st_rdev == ours.st_rdev) {
      found = &pretence;
    }
  }
  errno = old_errno;
  return found;
}

template <typename Function>
Function* original(const char* name) {
  return reinterpret_cast<Function*>(dlsym(RTLD_NEXT, name));
}

bool is_missing_on_a_pty(unsigned long request) {
  return request == TIOCMGET || request == TIOCMSET || request == TIOCMBIS || request == TIOCMBIC ||
         request == TIOCGICOUNT || request == TIOCGSERIAL || request == TIOCSSERIAL;
}

void pretend(Pretence& pretence, unsigned long request, void* argument) {
  int* lines = static_cast<int*>(argument);
  if (request == TIOCMGET) *lines = pretence.modem_lines | always_ready;
  if (request == TIOCMSET) pretence.modem_lines = *lines;
  if (request == TIOCMBIS) pretence.modem_lines |= *lines;
  if (request == TIOCMBIC) pretence.modem_lines &= ~*lines;
  if (request == TIOCGICOUNT) *static_cast<serial_icounter_struct*>(argument) = {};
  if (request == TIOCGSERIAL) *static_cast<serial_struct*>(argument) = {};
}

}  // namespace

extern "C" int tcsetattr(int fd, int when, const termios* settings) noexcept {
  termios possible = *settings;
  if (pretence_for(fd) != nullptr) {
    termios before{};
    original<int(int, termios*)>("tcgetattr")(fd, &before);
    note::write(possible, settings->c_cflag, before);
    possible.c_cflag = (settings->c_cflag & ~note::lost_flags) | CS8 | CREAD;
    // A later client without the shim needs a flag to clear. See `PtySettings`.
    possible.c_iflag |= IGNBRK;
  }
  return original<int(int, int, const termios*)>("tcsetattr")(fd, when, &possible);
}

extern "C" int tcgetattr(int fd, termios* settings) noexcept {
  const int result = original<int(int, termios*)>("tcgetattr")(fd, settings);
  if (result == 0 && pretence_for(fd) != nullptr) note::restore(*settings);
  return result;
}

extern "C" int ioctl(int fd, unsigned long request, ...) noexcept {
  std::va_list arguments;
  va_start(arguments, request);
  void* argument = va_arg(arguments, void*);
  va_end(arguments);
  Pretence* pretence =
      is_missing_on_a_pty(request) && argument != nullptr ? pretence_for(fd) : nullptr;
  if (pretence == nullptr)
    return original<int(int, unsigned long, ...)>("ioctl")(fd, request, argument);
  pretend(*pretence, request, argument);
  return 0;
}
