#include "emulator/ports/interruption.hpp"

#include <sys/eventfd.h>

#include <csignal>

namespace si2emu::ports {
namespace {

constexpr int interrupting_signals[] = {SIGINT, SIGTERM, SIGHUP};

// A signal handler can reach nothing but globals.
std::atomic<int> signal_count;
std::atomic<int> last_signal;
std::atomic<int> wake_fd;

void on_signal(int number) {
  const int old_errno = errno;
  last_signal = number;
  if (++signal_count == 3) _exit(128 + number);
  eventfd_write(wake_fd, 1);
  errno = old_errno;
}

void set_handlers(void (*handler)(int)) {
  for (const int number : interrupting_signals) {
    const bool was_ignored = std::signal(number, handler) == SIG_IGN;
    if (was_ignored && number == SIGHUP) std::signal(number, SIG_IGN);  // Respects nohup.
  }
}

}  // namespace

Interruption::Interruption()
    : wake_(checked(eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK), "watch for signals")) {
  signal_count = last_signal = 0;
  wake_fd = wake_.get();
  set_handlers(on_signal);
}

Interruption::~Interruption() { set_handlers(SIG_DFL); }

const std::atomic<int>& Interruption::count() const { return signal_count; }

int Interruption::signal() const { return last_signal; }

}  // namespace si2emu::ports
