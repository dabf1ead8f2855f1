#include "emulator/ports/rfc2217.hpp"

#include "emulator/ports/rfc2217_codec.hpp"
#include "emulator/ports/tcp.hpp"

namespace si2emu::ports {
namespace {

// Sits between a plain TCP port and its listener.
class Rfc2217Port final : public Port, private PortListener {
 public:
  Rfc2217Port(EventLoop& loop, const HostAndPort& address, PortListener& listener)
      : listener_(listener),
        codec_(std::in_place, listener),
        tcp_(listen_on_tcp(loop, address, *this)) {}

  std::string address() const override { return tcp_->address(); }
  bool write(ByteView bytes) override { return tcp_->write(Rfc2217Codec::encode(bytes)); }
  void set_reading(bool on) override { tcp_->set_reading(on); }
  void drain() override { tcp_->drain(); }

  bool set_break(bool on) override {
    const Bytes notice = codec_->encode_break(on);
    return !notice.empty() && tcp_->write(notice);
  }

  void set_format(const drivers::LineFormat& format) override {
    format_ = format;
    codec_->set_format(format);
  }

 private:
  void client_arrived() override {
    codec_.emplace(listener_).set_format(format_);
    listener_.client_arrived();
  }

  void client_left() override {
    codec_->close();
    listener_.client_left();
  }

  void client_sent(ByteView bytes) override {
    codec_->decode(bytes, [this](ByteView answer) { tcp_->write(answer); });
  }

  void port_notice(std::string text) override { listener_.port_notice(std::move(text)); }
  // Plain TCP has none of these.
  void client_paused(bool /*paused*/) override {}
  void client_configured(const ClientSettings& /*settings*/) override {}
  void client_signalled(drivers::Character /*character*/) override {}

  PortListener& listener_;
  drivers::LineFormat format_;
  std::optional<Rfc2217Codec> codec_;
  std::unique_ptr<Port> tcp_;
};

}  // namespace

std::unique_ptr<Port> listen_with_rfc2217(EventLoop& loop, const HostAndPort& address,
                                          PortListener& listener) {
  return std::make_unique<Rfc2217Port>(loop, address, listener);
}

}  // namespace si2emu::ports
