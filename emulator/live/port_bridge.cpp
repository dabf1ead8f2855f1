#include "emulator/live/port_bridge.hpp"

#include <algorithm>

#include <fmt/core.h>

namespace si2emu::live {
namespace {

using Mark = drivers::Character::Mark;

constexpr Duration max_wait_for_last_client = 2s;
// A UART's FIFO hands characters over in groups, and some clients depend on that.
constexpr std::size_t max_group = 8;
constexpr Duration max_group_time = 20ms;
// Output that never pauses has to be handed over some time.
constexpr std::size_t max_burst = 4096;
constexpr Duration least_time_between_bytes = 300us;
constexpr Duration time_to_read_last_bytes = 50ms;
constexpr Duration max_wait_for_reader = 20ms;

}  // namespace

PortBridge::PortBridge(ports::EventLoop& loop, const PortSpec& spec, const bench::Setup& setup,
                       std::size_t line_index, Act act)
    : time_to_settle(spec.kind == PortSpec::Kind::rfc2217 ? 250ms : 100ms),
      kind_(spec.kind),
      delivery_(setup.delivery),
      takes_clients_format_(setup.takes_clients_format),
      line_index_(line_index),
      act_(std::move(act)),
      next_byte_(loop, [this] { write_output(); }),
      next_switch_(loop, [this] { switch_port(); }),
      port_(open_port(loop, spec)) {}

std::unique_ptr<ports::Port> PortBridge::open_port(ports::EventLoop& loop, const PortSpec& spec) {
  ports::PortListener& listener = *this;
  if (spec.kind != PortSpec::Kind::mmap) {
    auto holder = std::make_unique<PortHolder>(loop, spec, listener);
    holder_ = holder.get();
    return holder;
  }
  auto port = std::make_unique<MemoryPort>(loop, spec.path, listener, [this](const auto& change) {
    act_([&] { change(line().cable().clock); });
  });
  memory_port_ = port.get();
  return port;
}

void PortBridge::attach(bench::FarEnd& far_end) {
  far_end_ = &far_end;
  far_end.plug_in_port(*this);
  if (memory_port_ != nullptr) memory_port_->attach(*far_end.memory);
  if (holder_ != nullptr) far_end.removable_port = this;
  far_end.set_client(has_client_);
  input_ = {};
  output_.clear();
}

// Closing a PTY takes away what its client has not read, and a real adapter has handed that over.
void PortBridge::set_present(bool present) {
  next_switch_.expire_in(present ? 0ms : time_to_read_last_bytes);
  if (!present) {
    write_output();
    line().far_end().outgoing().withdraw();
    lose_client();
    line().cable().note("the port has vanished", drivers::Level::warning);
  }
  is_port_wanted_ = present;
}

void PortBridge::lose_client() {
  input_.discard();
  forget_client();
  line().probe().excuse();
}

void PortBridge::switch_port() {
  if (is_port_wanted_ == holder_->is_open()) return;
  try {
    is_port_wanted_ ? holder_->open() : holder_->close();
  } catch (const InputError& error) {
    return port_warning(error.diagnostics().front().message);
  }
  if (is_port_wanted_) return port_notice("the port is back");
  if (has_client_) act_([this] { lose_client(); });
}

void PortBridge::receive(drivers::Character character, Time /*now*/) {
  if (!is_port_wanted_) return;
  // A real port is closed only when all has been sent, so XON still counts for that rest.
  if (!has_client_ && character.is(control::xon)) {
    input_.set_paused(false);
    feed_line();
  }
  if (!character.is_break()) {
    if (character.damaged())
      warn("a port cannot carry a parity error: the client gets the bare byte");
    return output_.push_back(character.value);
  }
  write_output();
  if (!port_->set_break(character.mark == Mark::break_begins)) {
    warn("this kind of port cannot carry BREAK: the client sees only a pause");
  }
}

void PortBridge::flush() {
  if (memory_port_ != nullptr) return memory_port_->flush();
  const line::Channel& to_client = line().near_end().outgoing();
  if (format_ != to_client.format()) {
    format_ = to_client.format();
    port_->set_format(to_client.format());
    settings_checked_ = false;
  }
  if (!output_.empty() && is_output_due()) write_output();
  port_->set_reading(input_.size() < port_->read_ahead());
}

void PortBridge::see_client_off() {
  port_->drain();
  // A mapped file cannot tell.
  if (memory_port_ != nullptr && has_client_) act_([this] { line().probe().port_closed(); });
}

bool PortBridge::is_output_due() const {
  const line::Channel& to_client = line().near_end().outgoing();
  const bool more_follows =
      to_client.deadline() <= line().cable().clock + to_client.character_time();
  if (!more_follows || delivery_ == bench::Delivery::bytes) return true;
  if (delivery_ == bench::Delivery::burst) return output_.size() >= max_burst;
  return output_.size() >= max_group ||
         to_client.character_time() * (std::ssize(output_) + 1) > max_group_time;
}

void PortBridge::write_output() {
  if (output_.empty()) return;
  check_settings();
  if (delivery_ == bench::Delivery::bytes) return write_single_bytes();
  write(output_);
  output_.clear();
}

// On a busy host, we or the client may wake up late, and two characters would share a read.
void PortBridge::write_single_bytes() {
  const ports::WallClock::time_point now = ports::WallClock::now();
  const bool has_unread = port_->has_unread_output();
  is_slow_reader_ = has_unread && (is_slow_reader_ || now - last_write_ >= max_wait_for_reader);
  std::size_t count = has_unread || now - last_write_ < least_time_between_bytes ? 0 : 1;
  if (is_slow_reader_) count = output_.size();
  if (count > 0) {
    write(ByteView(output_).first(count));
    output_.erase(output_.begin(), output_.begin() + static_cast<std::ptrdiff_t>(count));
    last_write_ = now;
  }
  if (!output_.empty()) next_byte_.expire_in(least_time_between_bytes);
}

void PortBridge::write(ByteView bytes) {
  has_written_ = true;
  if (!port_->write(bytes)) warn("the client does not read, so bytes from the PLC are being lost");
}

// Clients set one thing after the other, so the settings count only once bytes flow.
void PortBridge::check_settings() {
  if (settings_checked_) return;
  settings_checked_ = true;
  const drivers::LineFormat& format = line().near_end().outgoing().format();
  const std::string near = line().cable().names->sender(line::Direction::from_near);
  const drivers::Monitor* monitor = line().probe().monitor();
  std::string problem;
  if (const std::string wrong = settings_.conflicts_with(format);
      !wrong.empty() && !takes_clients_format_) {
    problem = fmt::format("the client is set to {}, but {} to {}", wrong, near, format.name());
  } else if (!settings_.changes_to_data.empty() && monitor != nullptr && monitor->is_binary()) {
    problem = fmt::format(
        "the client's port has {} on, which changes or swallows bytes of a binary protocol",
        settings_.changes_to_data);
  }
  has_seen_format_ = settings_.shows_format();
  const bool misreads_none = format.parity == drivers::Parity::unchecked &&
                             !settings_.has_parity_of(format) && !takes_clients_format_;
  if (!problem.empty() && problem != last_problem_) {
    line().probe().report(
        misreads_none ? drivers::rules::parity_for_none : drivers::rules::port_settings, problem);
  }
  last_problem_ = std::move(problem);
}

void PortBridge::warn(const std::string& text) {
  if (last_warning_ == text) return;
  last_warning_ = text;
  line().cable().note("warning: " + text, drivers::Level::warning);
  if (on_warning) on_warning(text);
}

void PortBridge::client_arrived() {
  act_([this] {
    has_client_ = true;
    is_opening_ = true;
    has_written_ = false;
    output_.clear();
    far_end_->set_client(true);
    line().probe().port_opened(time_to_settle * 9 / 10);
    line().cable().note("a client has opened the port", drivers::Level::normal);
    drop_stale_input();
    input_.set_paused(false);
  });
  on_activity(Activity::set_up);
}

// A short telegram from a client that has left in good order must still arrive.
void PortBridge::drop_stale_input() {
  const Duration character_time = line().far_end().outgoing().character_time();
  const bool is_long =
      character_time * static_cast<std::int64_t>(input_.size()) > max_wait_for_last_client;
  if (input_.size() == 0 || !(input_.is_paused() || (is_long && !is_pty()))) return;
  input_.discard();
  warn("what the last client had written and the line had not carried yet is lost");
}

void PortBridge::forget_client() {
  has_client_ = false;
  settings_ = {};
  last_warning_.clear();
  last_problem_.clear();
  far_end_->set_client(false);
  line().probe().port_closed();
}

void PortBridge::client_left() {
  act_([this] {
    forget_client();
    line().cable().note("the client has closed the port", drivers::Level::normal);
  });
  on_activity(Activity::left);
}

void PortBridge::client_configured(const ports::ClientSettings& settings) {
  settings_ = settings;
  settings_checked_ = false;
  on_activity(Activity::set_up);
}

void PortBridge::client_sent(ByteView bytes) {
  if (!is_port_wanted_) return;
  is_opening_ = false;
  on_activity(Activity::sent);
  act_([&] {
    check_settings();
    input_.add(bytes);
    feed_line();
  });
}

void PortBridge::client_signalled(drivers::Character character) {
  act_([&] {
    input_.add(character);
    feed_line();
  });
}

void PortBridge::client_paused(bool paused) {
  act_([&] {
    input_.set_paused(paused);
    feed_line();
  });
}

void PortBridge::client_purged_output() {
  act_([&] {
    const std::size_t count = input_.discard();
    if (count > 0)
      line().cable().note("the client has purged " + count_of(count, "unsent byte"),
                          drivers::Level::normal);
  });
}

void PortBridge::client_purged_input() {
  output_.clear();
  client_dropped_unread();
}

// Serial libraries do this once, as the last step of opening a port, and on a busy host that step
// can come late. Whatever the client throws away after that is its own fault.
void PortBridge::client_dropped_unread() {
  if (!is_opening_) return;
  is_opening_ = false;
  on_activity(Activity::set_up);
  if (!has_written_) return;
  act_([this] {
    line().cable().note("the client has emptied its input, and may have missed what came before",
                        drivers::Level::warning);
    line().probe().input_emptied();
  });
}

void PortBridge::port_notice(const std::string& text) {
  act_([&] { line().cable().note(text, drivers::Level::warning); });
}

void PortBridge::port_warning(const std::string& text) {
  act_([&] { warn(text); });
}

}  // namespace si2emu::live
