#include "emulator/ports/serial.hpp"

#include <fcntl.h>
#include <linux/serial.h>
#include <sys/ioctl.h>

#include <fmt/core.h>

#include "emulator/ports/terminal.hpp"

namespace si2emu::ports {
namespace {

using Mark = drivers::Character::Mark;

constexpr Duration time_between_reopenings = 200ms;

// All zero if the adapter's driver does not count.
LineErrors count_errors(int fd) {
  serial_icounter_struct counts{};
  ioctl(fd, TIOCGICOUNT, &counts);
  return {counts.brk, counts.frame, counts.parity};
}

class Serial final : public Port {
 public:
  Serial(EventLoop& loop, std::string device, PortListener& listener)
      : loop_(loop),
        listener_(listener),
        device_(std::move(device)),
        arrival_(loop, [this] { listener_.client_arrived(); }),
        complaint_(loop, [this] { complain_of_format(); }),
        reopening_(loop, [this] { reopen(); }) {
    open_device();
    // Nothing tells whether a cable is plugged in, so there is always taken to be a client.
    arrival_.expire_in({});
  }

  std::string address() const override { return device_; }
  bool write(ByteView bytes) override { return !stream_ || stream_->write(bytes); }

  bool set_break(bool on) override {
    return stream_ && ioctl(stream_->fd(), on ? TIOCSBRK : TIOCCBRK) == 0;
  }

  void set_reading(bool on) override {
    is_reading_ = on;
    if (stream_) stream_->set_reading(on);
  }

  void drain() override {
    if (stream_) stream_->drain();
  }

  void set_format(const drivers::LineFormat& format) override {
    format_ = format;
    if (!stream_) return;
    termios settings{};
    tcgetattr(stream_->fd(), &settings);
    make_raw(settings, format);
    settings.c_iflag = PARMRK | (format.parity == drivers::Parity::unchecked ? 0 : INPCK);
    // It succeeds if any part was taken, so only reading back tells.
    tcsetattr(stream_->fd(), TCSANOW, &settings);
    complaint_.expire_in({});
  }

 private:
  void open_device() {
    Descriptor descriptor(checked(open(device_.c_str(), O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC),
                                  "open " + device_));
    if (isatty(descriptor.get()) == 0) throw InputError(device_ + " is not a serial port");
    tcflush(descriptor.get(), TCIOFLUSH);
    input_ = MarkedInput(count_errors(descriptor.get()));
    stream_.emplace(
        loop_, std::move(descriptor),
        [this](ByteView bytes) { input_.decode(bytes, count_errors(stream_->fd()), listener_); },
        [this] { on_unplugged(); });
    stream_->set_reading(is_reading_);
  }

  // While the old descriptor is open, the adapter would come back under another name.
  void on_unplugged() {
    stream_.reset();
    reopening_.expire_in(time_between_reopenings);
    listener_.port_warning(device_ + " has gone, and is opened again when it is back");
    listener_.client_left();
  }

  void reopen() {
    try {
      open_device();
    } catch (const InputError&) {
      return reopening_.expire_in(time_between_reopenings);
    }
    set_format(format_);
    listener_.client_arrived();
  }

  void complain_of_format() {
    termios settings{};
    if (!stream_ || tcgetattr(stream_->fd(), &settings) != 0) return;
    const std::string wrong = read_settings(settings).conflicts_with(format_);
    if (wrong.empty()) return;
    listener_.port_warning(
        fmt::format("{} does not take {}, and works with {}", device_, format_.name(), wrong));
  }

  EventLoop& loop_;
  PortListener& listener_;
  const std::string device_;
  drivers::LineFormat format_;
  bool is_reading_ = true;
  Timer arrival_;
  Timer complaint_;
  Timer reopening_;
  MarkedInput input_;
  std::optional<Stream> stream_;
};

}  // namespace

void MarkedInput::decode(ByteView bytes, const LineErrors& counts, PortListener& listener) {
  Bytes data;
  for (const Byte value : bytes) {
    if (marks_seen_ == 2) {
      if (!data.empty()) listener.client_sent(std::exchange(data, {}));
      const Mark mark = explain(value, counts);
      listener.client_signalled({value, mark});
      if (mark == Mark::break_begins) listener.client_signalled({0, Mark::break_ends});
      marks_seen_ = 0;
    } else if (value == (marks_seen_ == 0 ? 0xFF : 0x00)) {
      ++marks_seen_;
    } else {
      data.push_back(value);
      marks_seen_ = 0;
    }
  }
  if (!data.empty()) listener.client_sent(data);
}

Mark MarkedInput::explain(Byte value, const LineErrors& counts) {
  if (value == 0 && explained_.breaks < counts.breaks) {
    ++explained_.breaks;
    return Mark::break_begins;
  }
  if (explained_.parity < counts.parity) {
    ++explained_.parity;
    return Mark::parity_error;
  }
  if (explained_.framing < counts.framing) {
    ++explained_.framing;
    return Mark::framing_error;
  }
  return value == 0 ? Mark::break_begins : Mark::parity_error;
}

std::unique_ptr<Port> open_serial(EventLoop& loop, const std::string& device,
                                  PortListener& listener) {
  return std::make_unique<Serial>(loop, device, listener);
}

}  // namespace si2emu::ports
