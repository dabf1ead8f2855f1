#include "emulator/ports/rfc2217.hpp"

#include "emulator/ports/rfc2217_codec.hpp"
#include "emulator/ports/tcp.hpp"

namespace si2emu::ports {
namespace {

// A command can be read only after all data in front of it, so much of that must be taken in.
constexpr std::size_t rfc2217_read_ahead = 1 << 20;

// Sits between a plain TCP port and its listener.
class Rfc2217Port final : public Port, private PortListener {
 public:
  Rfc2217Port(EventLoop& loop, const HostAndPort& address, PortListener& listener)
      : listener_(listener),
        flow_change_(loop, [this] { report_flow(); }),
        tcp_(listen_on_tcp(loop, address, *this)) {}

  std::string address() const override { return tcp_->address(); }
  std::size_t read_ahead() const override { return rfc2217_read_ahead; }
  void set_reading(bool on) override { tcp_->set_reading(on); }
  void drain() override { tcp_->drain(); }
  bool set_break(bool on) override { return codec_ && codec_->send_break(on); }

  bool write(ByteView bytes) override {
    if (!codec_) return true;
    const bool is_taken = codec_->send_data(bytes);
    if (codec_->is_stopped() != is_paused_) flow_change_.expire_in({});
    return is_taken;
  }

  void set_format(const drivers::LineFormat& format) override {
    format_ = format;
    if (codec_) codec_->set_format(format);
  }

 private:
  void client_arrived() override {
    is_paused_ = false;
    codec_.emplace(listener_, [this](ByteView bytes) { return tcp_->write(bytes); });
    codec_->set_format(format_);
    codec_->open();
    listener_.client_arrived();
  }

  void client_left() override {
    flow_change_.cancel();
    codec_->close();
    listener_.client_left();
  }

  void client_sent(ByteView bytes) override {
    codec_->decode(bytes);
    report_flow();
  }

  void port_notice(const std::string& text) override { listener_.port_notice(text); }

  void report_flow() {
    if (codec_->is_stopped() == is_paused_) return;
    is_paused_ = codec_->is_stopped();
    listener_.client_paused(is_paused_);
  }

  PortListener& listener_;
  drivers::LineFormat format_;
  std::optional<Rfc2217Codec> codec_;
  bool is_paused_ = false;
  Timer flow_change_;
  std::unique_ptr<Port> tcp_;
};

}  // namespace

std::unique_ptr<Port> listen_with_rfc2217(EventLoop& loop, const HostAndPort& address,
                                          PortListener& listener) {
  return std::make_unique<Rfc2217Port>(loop, address, listener);
}

}  // namespace si2emu::ports
