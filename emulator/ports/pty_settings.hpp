#pragma once

#include <pthread.h>
#include <termios.h>

#include <atomic>
#include <mutex>
#include <vector>

#include "emulator/ports/port.hpp"

namespace si2emu::ports {

/// Looks after a PTY's terminal settings, so that a client can ask for parity any number of times.
///
/// A PTY drops the parity flag, and glibc's tcsetattr() fails if it asks for parity and changes
/// nothing else. So after each of the client's changes we set some harmless flags, which every
/// serial library clears again with its next.
///
/// That next may come within microseconds, sooner than another core wakes up. So one small thread
/// waits on each core, and the one on the client's own core runs ahead of it.
///
/// The flag EXTPROC makes the kernel report each change, but also makes it skip the processing of
/// input. So it is set only while the client asks for no such processing.
class PtySettings {
 public:
  /// The descriptors must outlive it, and the master must be in packet mode.
  PtySettings(int master, int slave);
  PtySettings(const PtySettings&) = delete;
  PtySettings& operator=(const PtySettings&) = delete;
  ~PtySettings();

  /// Raw mode, at that speed and format.
  void reset(const drivers::LineFormat& format);
  /// Sets the flags again, if the client has changed anything.
  void refresh();
  ClientSettings client_settings();
  /// Due before bytes go to the client, so that its flags act on them.
  void prepare_for_input();
  /// Whether the client may have changed something since the last call.
  bool take_change();
  /// An eventfd that is written when the client has changed something.
  Descriptor watch_changes() const;

 private:
  void take_in_change();
  void apply_marked(termios settings);
  void apply(termios settings);
  void watch();

  const int master_;
  const int slave_;
  std::mutex mutex_;
  termios ours_{};
  bool other_marks_ = false;
  bool is_from_shim_ = false;
  std::atomic<bool> has_changed_ = false;
  Descriptor changes_;
  Descriptor stop_;
  std::vector<pthread_t> watchers_;
};

}  // namespace si2emu::ports
