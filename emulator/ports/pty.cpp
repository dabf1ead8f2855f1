// Makes a PTY behave as much like a serial port as Linux allows.
//
// - We hold the client's side open ourselves, or our side would report a hang-up without end. So
//   clients are counted through inotify.
// - A PTY keeps unread bytes and an exclusive lock when its client leaves, and a serial port does
//   not. We clean up after each client.

#include "emulator/ports/pty.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/inotify.h>
#include <sys/ioctl.h>

#include <array>
#include <cstdlib>

#include "emulator/ports/pty_link.hpp"
#include "emulator/ports/pty_settings.hpp"
#include "emulator/ports/terminal.hpp"

namespace si2emu::ports {
namespace {

constexpr Duration time_between_status_checks = 5ms;

class Pty final : public Port {
 public:
  Pty(EventLoop& loop, const std::string& link, PortListener& listener)
      : listener_(listener), status_check_(loop, [this] { check_status(); }) {
    Descriptor master(checked(posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC), "open a PTY"));
    checked(unlockpt(master.get()), "unlock the PTY");
    std::array<char, 64> path{};
    ptsname_r(master.get(), path.data(), path.size());
    slave_ = Descriptor(checked(open(path.data(), O_RDWR | O_NOCTTY | O_CLOEXEC), "open the PTY"));
    int packet_mode = 1;  // This tells us of changed settings, and of XON and XOFF.
    checked(ioctl(master.get(), TIOCPKT, &packet_mode), "set up the PTY");

    Descriptor watcher(checked(inotify_init1(IN_CLOEXEC), "watch the PTY"));
    constexpr std::uint32_t events = IN_OPEN | IN_CLOSE;
    watch_ = checked(inotify_add_watch(watcher.get(), path.data(), events), "watch the PTY");
    // inotify merges equal events that follow each other, which would spoil the count. Watching
    // the folder too puts another event between them.
    inotify_add_watch(watcher.get(), "/dev/pts", events);

    address_ = link.empty() ? path.data() : link;
    if (!link.empty()) link_.emplace(link, path.data());
    watcher_.emplace(loop, std::move(watcher), [this](ByteView data) { on_watch_events(data); });
    master_.emplace(loop, std::move(master), [this](ByteView packet) { on_packet(packet); });
    master_->poll_after_input(&*watcher_);
    settings_.emplace(master_->fd(), slave_.get());
    changes_.emplace(loop, settings_->watch_changes(),
                     [this](ByteView /*count*/) { report_settings(); });
  }

  std::string address() const override { return address_; }

  bool write(ByteView bytes) override {
    if (clients_ == 0) return true;
    settings_->prepare_for_input();
    return master_->write(bytes);
  }

  bool has_unread_output() const override {
    pollfd input{slave_.get(), POLLIN, 0};
    return poll(&input, 1, 0) == 1;
  }

  void set_reading(bool on) override {
    if (on == is_reading_) return;
    is_reading_ = on;
    master_->set_reading(on);
    if (!on) status_check_.expire_in(time_between_status_checks);
  }

  void drain() override {
    watcher_->drain();
    master_->drain();
  }

  void set_format(const drivers::LineFormat& format) override {
    format_ = format;
    if (clients_ == 0) settings_->reset(format_);
  }

 private:
  void on_packet(ByteView packet) {
    if (clients_ == 0) watcher_->drain();
    if (packet.front() == TIOCPKT_DATA) {
      report_settings();
      return listener_.client_sent(packet.subspan(1));
    }
    // Between clients it is we who lift a stop, and that must not free what XOFF holds.
    if ((packet.front() & (TIOCPKT_STOP | TIOCPKT_START)) != 0 && clients_ > 0)
      listener_.client_paused((packet.front() & TIOCPKT_STOP) != 0);
    if ((packet.front() & TIOCPKT_FLUSHREAD) != 0 && clients_ > 0)
      listener_.client_dropped_unread();
    settings_->refresh();
    report_settings();
  }

  // XOFF matters most while the client has more to send than we take, and the kernel cannot wake us
  // for that alone. A status is always read ahead of any data.
  void check_status() {
    pollfd status{master_->fd(), POLLPRI, 0};
    Byte packet = TIOCPKT_DATA;
    if (poll(&status, 1, 0) == 1 && read(status.fd, &packet, 1) == 1 && packet != TIOCPKT_DATA)
      on_packet({&packet, 1});
    if (!is_reading_) status_check_.expire_in(time_between_status_checks);
  }

  void report_settings() {
    if (clients_ == 0) watcher_->drain();
    if (settings_->take_change() && clients_ > 0)
      listener_.client_configured(settings_->client_settings());
  }

  void on_watch_events(ByteView data) {
    bool emptied = false;
    for (inotify_event event{}; data.size() >= sizeof event;
         data = data.subspan(sizeof event + event.len)) {
      std::memcpy(&event, data.data(), sizeof event);
      if (event.wd != watch_) continue;
      if ((event.mask & IN_OPEN) != 0 && clients_++ == 0) {
        listener_.client_arrived();
        listener_.client_configured(settings_->client_settings());
      }
      if ((event.mask & IN_CLOSE) == 0 || clients_ == 0) continue;
      if (--clients_ == 0) {
        emptied = true;
        master_->discard_unsent();
        tcflush(slave_.get(), TCIFLUSH);
        listener_.client_left();
      }
    }
    if (!emptied || clients_ > 0) return;
    ioctl(slave_.get(), TIOCNXCL);
    tcflow(slave_.get(), TCOON);
  }

  PortListener& listener_;
  Timer status_check_;
  bool is_reading_ = true;
  std::string address_;
  drivers::LineFormat format_;
  Descriptor slave_;
  int watch_ = -1;
  int clients_ = 0;
  std::optional<Stream> watcher_;
  std::optional<Stream> master_;
  std::optional<PtySettings> settings_;
  std::optional<Stream> changes_;
  std::optional<PtyLink> link_;
};

}  // namespace

std::unique_ptr<Port> open_pty(EventLoop& loop, const std::string& link, PortListener& listener) {
  return std::make_unique<Pty>(loop, link, listener);
}

}  // namespace si2emu::ports
