#include "emulator/ports/pty_settings.hpp"

#include <fcntl.h>
#include <sched.h>
#include <sys/epoll.h>
#include <sys/eventfd.h>
#include <sys/syscall.h>

#include <algorithm>

#include "emulator/ports/shim_note.hpp"
#include "emulator/ports/terminal.hpp"

namespace si2emu::ports {
namespace {

constexpr tcflag_t input_marks = IGNBRK | BRKINT;
constexpr tcflag_t local_marks = ECHOE | ECHOK | EXTPROC;
constexpr std::size_t max_watchers = 32;
constexpr std::size_t watcher_stack_size = 256 << 10;

// Since Linux 6.12 a thread that asks for short time slices runs at once when it wakes. It needs no
// privilege, and older kernels ignore it.
void ask_for_short_slices() {
  struct {
    std::uint32_t size = 48;
    std::uint32_t policy = SCHED_OTHER;
    std::uint64_t flags = 0;
    std::int32_t nice = ::nice(0);
    std::uint32_t priority = 0;
    std::uint64_t slice_ns = 100'000;
    std::uint64_t deadline = 0;
    std::uint64_t period = 0;
  } attributes;
  syscall(SYS_sched_setattr, 0, &attributes, 0);
}

bool processes_input(const termios& settings) {
  return (settings.c_iflag & (IXON | ICRNL | INLCR | IGNCR | PARMRK)) != 0 ||
         (settings.c_lflag & (ICANON | ECHO | ISIG)) != 0;
}

bool are_equal(const termios& a, const termios& b) {
  return a.c_iflag == b.c_iflag && a.c_oflag == b.c_oflag && a.c_cflag == b.c_cflag &&
         a.c_lflag == b.c_lflag && std::ranges::equal(a.c_cc, b.c_cc);
}

}  // namespace

PtySettings::PtySettings(int master, int slave)
    : master_(master),
      slave_(slave),
      changes_(checked(eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK), "watch the PTY")),
      stop_(checked(eventfd(0, EFD_CLOEXEC), "watch the PTY")) {
  reset({});
  cpu_set_t allowed{};
  sched_getaffinity(0, sizeof allowed, &allowed);
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, watcher_stack_size);
  const auto run = [](void* self) -> void* {
    static_cast<PtySettings*>(self)->watch();
    return nullptr;
  };
  for (int core = 0; core < CPU_SETSIZE && watchers_.size() < max_watchers; ++core) {
    if (!CPU_ISSET(core, &allowed)) continue;
    cpu_set_t only{};
    CPU_SET(core, &only);
    pthread_attr_setaffinity_np(&attributes, sizeof only, &only);
    // Without a watcher it still works, whenever the event loop is quick enough.
    if (pthread_t thread{}; pthread_create(&thread, &attributes, run, this) == 0)
      watchers_.push_back(thread);
  }
  pthread_attr_destroy(&attributes);
}

PtySettings::~PtySettings() {
  eventfd_write(stop_.get(), 1);
  for (const pthread_t thread : watchers_) pthread_join(thread, nullptr);
}

void PtySettings::watch() {
  ask_for_short_slices();
  const Descriptor poller(epoll_create1(EPOLL_CLOEXEC));
  epoll_event change{EPOLLPRI | EPOLLET, {.fd = master_}};
  // Without EXTPROC, the only sign of a change is that the kernel wakes all who wait to write. Data
  // wakes only those who have asked for EPOLLOUT, and so does not disturb us.
  epoll_event unreported_change{EPOLLWRNORM | EPOLLET, {.fd = slave_}};
  epoll_event event{EPOLLIN, {.fd = stop_.get()}};
  if (epoll_ctl(poller.get(), EPOLL_CTL_ADD, master_, &change) != 0 ||
      epoll_ctl(poller.get(), EPOLL_CTL_ADD, slave_, &unreported_change) != 0 ||
      epoll_ctl(poller.get(), EPOLL_CTL_ADD, stop_.get(), &event) != 0) {
    return;
  }
  while (epoll_wait(poller.get(), &event, 1, -1) != 1 || event.data.fd != stop_.get()) refresh();
}

void PtySettings::reset(const drivers::LineFormat& format) {
  const std::scoped_lock lock(mutex_);
  termios settings{};
  tcgetattr(slave_, &settings);
  make_raw(settings, format);
  settings.c_cflag = (settings.c_cflag & ~shim_note::lost_flags) | CS8;
  settings.c_cc[shim_note::format_slot] = 0;
  is_from_shim_ = false;
  apply_marked(settings);
}

void PtySettings::refresh() {
  const std::scoped_lock lock(mutex_);
  take_in_change();
}

ClientSettings PtySettings::client_settings() {
  const std::scoped_lock lock(mutex_);
  take_in_change();
  termios asked_for = ours_;
  if (is_from_shim_) {
    shim_note::restore(asked_for);
    return read_settings(asked_for);
  }
  // The PTY drops PARENB. A client that wants no parity clears PARODD too, but may leave CMSPAR.
  asked_for.c_cflag |= PARENB;
  ClientSettings known = read_settings(asked_for);
  known.data_bits.reset();
  known.may_lack_parity = (asked_for.c_cflag & PARODD) == 0;
  return known;
}

// A client that reads its settings back, as stty does, must find them as it has left them. So they
// are touched only if it has cleared a mark, and EXTPROC stays until there is input to process.
void PtySettings::take_in_change() {
  termios now{};
  if (tcgetattr(slave_, &now) != 0 || are_equal(now, ours_)) return;
  const bool has_lost_marks = (ours_.c_iflag & ~now.c_iflag & input_marks) != 0 ||
                              (ours_.c_lflag & ~now.c_lflag & local_marks) != 0;
  is_from_shim_ = shim_note::is_new(now, ours_);
  ours_ = now;
  if (has_lost_marks && !is_from_shim_) apply_marked(now);
  has_changed_ = true;
  eventfd_write(changes_.get(), 1);
}

void PtySettings::prepare_for_input() {
  const std::scoped_lock lock(mutex_);
  if (!processes_input(ours_)) return;
  // On a busy host the watcher may not have run yet, and the client's next change would be refused.
  take_in_change();
  if ((ours_.c_lflag & EXTPROC) != 0) apply(ours_);
}

bool PtySettings::take_change() { return has_changed_.exchange(false); }

Descriptor PtySettings::watch_changes() const {
  return Descriptor(checked(fcntl(changes_.get(), F_DUPFD_CLOEXEC, 0), "watch the PTY"));
}

// glibc reads the settings before and after its change. We come in between, so the marks alternate:
// putting back the same ones would again look like no change. No BREAK ever reaches a PTY, so the
// flags for it do nothing, and the other two act only together with ECHO.
void PtySettings::apply_marked(termios settings) {
  other_marks_ = !other_marks_;
  settings.c_iflag |= other_marks_ ? IGNBRK : BRKINT;
  if ((settings.c_lflag & ECHO) == 0) settings.c_lflag |= other_marks_ ? ECHOE : ECHOK;
  apply(settings);
}

void PtySettings::apply(termios settings) {
  settings.c_lflag &= ~EXTPROC;
  if (!processes_input(settings)) settings.c_lflag |= EXTPROC;
  tcsetattr(slave_, TCSANOW, &settings);
  ours_ = settings;
}

}  // namespace si2emu::ports
