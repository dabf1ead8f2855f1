#include "emulator/live/port_holder.hpp"

#include "emulator/ports/pty.hpp"
#include "emulator/ports/rfc2217.hpp"
#include "emulator/ports/serial.hpp"
#include "emulator/ports/tcp.hpp"

namespace si2emu::live {

PortHolder::PortHolder(ports::EventLoop& loop, PortSpec spec, ports::PortListener& listener)
    : loop_(loop), spec_(std::move(spec)), listener_(listener) {
  open();
}

void PortHolder::fix_address() {
  if (spec_.kind != PortSpec::Kind::pty || !spec_.path.empty()) return;
  spec_.path = folder_of_link_.emplace().path() / "tty";
  open();
}

void PortHolder::close() {
  port_.reset();
  if (is_server()) reservation_ = ports::reserve_address(spec_.address);
}

void PortHolder::open() {
  port_ = make_port();
  reservation_ = ports::Descriptor();
  address_ = port_->address();
  if (is_server()) spec_.address = HostAndPort::parse(address_);
  if (format_) port_->set_format(*format_);
}

bool PortHolder::is_server() const {
  return spec_.kind == PortSpec::Kind::tcp || spec_.kind == PortSpec::Kind::rfc2217;
}

std::unique_ptr<ports::Port> PortHolder::make_port() {
  switch (spec_.kind) {
    case PortSpec::Kind::tcp: return listen_on_tcp(loop_, spec_.address, listener_);
    case PortSpec::Kind::connect: return connect_to_tcp(loop_, spec_.address, listener_);
    case PortSpec::Kind::rfc2217: return listen_with_rfc2217(loop_, spec_.address, listener_);
    case PortSpec::Kind::serial: return open_serial(loop_, spec_.path, listener_);
    case PortSpec::Kind::pty:
    case PortSpec::Kind::mmap: break;  // That is a `MemoryPort`.
  }
  return open_pty(loop_, spec_.path, listener_);
}

void PortHolder::set_format(const drivers::LineFormat& format) {
  format_ = format;
  if (port_) port_->set_format(format);
}

void PortHolder::set_reading(bool on) {
  if (port_) port_->set_reading(on);
}

void PortHolder::drain() {
  if (port_) port_->drain();
}

}  // namespace si2emu::live
