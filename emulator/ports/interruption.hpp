#pragma once

#include <fcntl.h>

#include <atomic>

#include "emulator/ports/descriptor.hpp"

namespace si2emu::ports {

/// Catches SIGINT, SIGTERM and SIGHUP while it lives, for work that has a report to finish. Unlike
/// an event loop's handler, it is seen by a thread that is busy. There can be only one at a time.
///
/// The third signal ends the process at once, whatever it is blocked in.
class Interruption {
 public:
  Interruption();
  Interruption(const Interruption&) = delete;
  Interruption& operator=(const Interruption&) = delete;
  ~Interruption();

  /// How many signals have come.
  const std::atomic<int>& count() const;
  /// The last of them, or 0.
  int signal() const;
  /// Can be read after each signal.
  Descriptor watch() const {
    return Descriptor(checked(fcntl(wake_.get(), F_DUPFD_CLOEXEC, 0), "watch for signals"));
  }

 private:
  Descriptor wake_;
};

}  // namespace si2emu::ports
