#pragma once

#include <functional>

#include "emulator/bench/far_end.hpp"
#include "emulator/bench/setup.hpp"
#include "emulator/live/client_queue.hpp"
#include "emulator/live/memory_port.hpp"
#include "emulator/live/port_holder.hpp"

namespace si2emu::live {

/// Joins a port to the far end of a line.
class PortBridge final : public drivers::Station,
                         private ports::PortListener,
                         private bench::RemovablePort {
 public:
  /// Brings the bench to the present, makes a change, and lets the bench react.
  using Act = std::function<void(const std::function<void()>&)>;

  /// Throws `InputError`.
  PortBridge(ports::EventLoop& loop, const PortSpec& spec, const bench::Setup& setup,
             std::size_t line_index, Act act);

  std::size_t line_index() const { return line_index_; }
  /// False if a client is always taken to be there.
  bool sees_client() const { return kind_ != PortSpec::Kind::serial; }
  bool is_pty() const { return kind_ == PortSpec::Kind::pty; }
  /// Whether the port has shown the parity and the data size of a client that used it.
  bool has_seen_format() const { return has_seen_format_; }
  void attach(bench::FarEnd& far_end);
  /// Hands the PLC's output to the port. Due whenever the bench has moved.
  void flush();
  /// Takes in what the client has still done. Due once its process has ended.
  void see_client_off();
  ports::Port& port() { return *port_; }
  const ports::Port& port() const { return *port_; }

  /// How long after its last step of setting the port up a client is taken to listen.
  Duration time_to_settle;

  enum class Activity { set_up, sent, left };
  std::function<void(Activity)> on_activity = [](Activity /*activity*/) {};
  /// Called once for each thing that the user should hear of even if all goes well.
  std::function<void(const std::string&)> on_warning;

  void receive(drivers::Character character, Time now) override;
  std::size_t storable(ByteView bytes, Duration /*spacing*/) const override {
    return has_client_ ? bytes.size() : 0;
  }
  void store(ByteView bytes, Time /*now*/) override { append(output_, bytes); }
  void transmitter_empty(Time /*now*/) override { feed_line(); }

 private:
  void client_arrived() override;
  void client_left() override;
  void client_configured(const ports::ClientSettings& settings) override;
  void client_sent(ByteView bytes) override;
  void client_signalled(drivers::Character character) override;
  void client_paused(bool paused) override;
  void client_purged_output() override;
  void client_purged_input() override;
  void client_dropped_unread() override;
  void port_notice(const std::string& text) override;
  void port_warning(const std::string& text) override;

  void fix_address() override { holder_->fix_address(); }
  void set_present(bool present) override;
  void switch_port();

  std::unique_ptr<ports::Port> open_port(ports::EventLoop& loop, const PortSpec& spec);
  void feed_line() { input_.feed(line().far_end().outgoing()); }
  void drop_stale_input();
  void forget_client();
  void lose_client();
  bool is_output_due() const;
  void write_output();
  void write_single_bytes();
  void write(ByteView bytes);
  void check_settings();
  void warn(const std::string& text);
  line::Line& line() const { return far_end_->line(); }

  const PortSpec::Kind kind_;
  const bench::Delivery delivery_;
  const bool takes_clients_format_;
  const std::size_t line_index_;
  Act act_;
  bench::FarEnd* far_end_ = nullptr;
  ClientQueue input_;
  Bytes output_;
  ports::Timer next_byte_;
  ports::WallClock::time_point last_write_;
  bool is_slow_reader_ = false;
  std::optional<drivers::LineFormat> format_;
  ports::ClientSettings settings_;
  bool settings_checked_ = true;
  bool has_seen_format_ = false;
  std::string last_warning_;
  std::string last_problem_;
  bool has_client_ = false;
  bool is_opening_ = false;   // The client has neither sent nor emptied its input yet.
  bool has_written_ = false;  // To this client.
  bool is_port_wanted_ = true;
  ports::Timer next_switch_;
  // One of these two is `port_`.
  MemoryPort* memory_port_ = nullptr;
  PortHolder* holder_ = nullptr;
  std::unique_ptr<ports::Port> port_;
};

}  // namespace si2emu::live
