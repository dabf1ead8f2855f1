#pragma once

#include "emulator/notation/port_spec.hpp"
#include "emulator/ports/guests/scratch_folder.hpp"
#include "emulator/ports/port.hpp"

namespace si2emu::live {

/// A port that carries characters, and that can be closed and opened again at the same address.
class PortHolder final : public ports::Port {
 public:
  /// It opens the port. This and the next three throw `InputError`.
  PortHolder(ports::EventLoop& loop, PortSpec spec, ports::PortListener& listener);

  /// A PTY gets a link, since the next one has another number.
  void fix_address();
  /// The client sees the port vanish. The listener is not told.
  void close();
  void open();
  bool is_open() const { return port_ != nullptr; }

  std::string address() const override { return address_; }
  bool write(ByteView bytes) override { return !port_ || port_->write(bytes); }
  bool has_unread_output() const override { return port_ && port_->has_unread_output(); }
  bool set_break(bool on) override { return !port_ || port_->set_break(on); }
  void set_format(const drivers::LineFormat& format) override;
  std::size_t read_ahead() const override { return port_ ? port_->read_ahead() : 0; }
  void set_reading(bool on) override;
  void drain() override;

 private:
  bool is_server() const;
  std::unique_ptr<ports::Port> make_port();

  ports::EventLoop& loop_;
  PortSpec spec_;
  ports::PortListener& listener_;
  std::string address_;
  std::optional<drivers::LineFormat> format_;
  std::optional<guests::ScratchFolder> folder_of_link_;
  ports::Descriptor reservation_;
  std::unique_ptr<ports::Port> port_;
};

}  // namespace si2emu::live
