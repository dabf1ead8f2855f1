#include "emulator/plc/si2.hpp"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "base/text.hpp"

namespace si2emu::plc {
namespace {

namespace layout = db1::system_data;
using drivers::Counter;
using drivers::go_bit;
using drivers::Level;

// Appendix E.
constexpr Duration pickup_period = 100ms;
constexpr Duration copy_period = 10ms;
constexpr std::size_t bytes_per_copy = 32;

std::size_t offset_of(Slot slot, const layout::MailboxTable& table) {
  if (slot == Slot::send_mailbox) return table.send_mailbox;
  if (slot == Slot::receive_mailbox) return table.receive_mailbox;
  return slot == Slot::kbs ? table.kbs : table.kbe;
}

bool uses_l1_words(Byte driver_number) {
  return drivers::mailbox_words(driver_number) == drivers::MailboxWords::words_57_to_63;
}

}  // namespace

Si2::Si2(Memory& memory, const Blocks& blocks, RemoteAccess& access, drivers::Link& link,
         Timing timing)
    : memory_(memory), blocks_(blocks), access_(access), link_(link), timing_(timing) {}

ByteView Si2::system_data() const {
  return memory_.range(map::system_word(layout::first_word), layout::size);
}

std::optional<db1::Location> Si2::location(Slot slot) const {
  return db1::Location::decode(system_data().subspan(offset_of(slot, *table_)));
}

// Each look at the coordination bytes comes here several times.
[[gnu::flatten]] std::span<Byte> Si2::bytes(Slot slot) const {
  const std::optional<db1::Location> place = location(slot);
  return place ? blocks_.from(*place) : std::span<Byte>{};
}

bool Si2::raised(Slot slot) const {
  const ByteView byte = bytes(slot);
  return !byte.empty() && (byte[0] & go_bit) != 0;
}

// Choosing the driver

Si2::Selection Si2::selection() const {
  const ByteView words = system_data();
  Selection wanted{words[layout::driver_number]};
  if (!uses_l1_words(wanted.driver_number)) {
    wanted.mode = words[layout::mode];
    return wanted;
  }
  for (const Slot slot : {Slot::send_mailbox, Slot::receive_mailbox, Slot::kbs, Slot::kbe}) {
    if (db1::Location::decode(words.subspan(offset_of(slot, layout::l1_mailboxes)))) {
      wanted.l1_station = words[layout::slave_number];
    }
  }
  return wanted;
}

void Si2::restart(Time now, bool keeps_input) {
  now_ = started_ = now;
  const drivers::ProtocolPtr previous = protocol_;
  start_driver(selection());
  if (!keeps_input || !profile().buffered || !profile().same_settings(previous->profile()))
    buffer_.clear();
  observe(now);
}

void Si2::start_driver(Selection wanted) {
  const bool is_first = protocol_ == nullptr;
  if (wanted.driver_number != selection_.driver_number) buffer_.clear();
  selection_ = wanted;
  table_ = uses_l1_words(wanted.driver_number) ? &layout::l1_mailboxes : &layout::driver_mailboxes;
  const drivers::ProtocolPtr previous = protocol_;
  const auto set = db1::Location::decode(system_data().subspan(layout::parameter_set));
  protocol_ =
      drivers::configure(wanted.driver_number,
                         {wanted.mode, set ? blocks_.from(*set) : ByteView{}, wanted.l1_station});

  kbs_was_raised_ = kbe_was_raised_ = false;
  status_ = 0;
  job_in_transfer_.reset();
  take_job_at_ = start_job_at_ = deliver_at_ = never;
  link_.withdraw();
  link_.set_format(profile().line);
  // The other end knows nothing of a restart, and so neither should its monitor.
  if (is_first || !profile().same_settings(previous->profile()))
    link_.set_monitor(choose_monitor ? choose_monitor(*protocol_) : protocol_->monitor({}));
  driver_ = protocol_->make_driver(link_, *this, now_);
  if (!is_first) link_.note(fmt::format("driver: {}, {}", profile().name, profile().line.name()));
  if (!profile().problem.empty()) link_.note(profile().problem, Level::error);
  for (Si2Observer* observer : observers_) observer->driver_started();
}

void Si2::observe(Time now) {
  now_ = now;
  observe_at_ = never;
  if (const Selection wanted = selection();
      wanted != selection_ && !raised(Slot::kbs) && !raised(Slot::kbe)) {
    start_driver(wanted);
  }
  report_missing_bytes();
  watch_kbs();
  watch_kbe();
}

void Si2::report_missing_bytes() {
  if (uses_l1_words(selection_.driver_number)) return;
  const bool no_kbs = bytes(Slot::kbs).empty();
  const bool no_kbe = bytes(Slot::kbe).empty();
  memory_[map::system_word(layout::first_word) + layout::driver_error] =
      no_kbs && no_kbe ? 0x40 : (no_kbs ? 0x10 : 0) | (no_kbe ? 0x20 : 0);
}

// Sending

void Si2::watch_kbs() {
  const bool is_raised = raised(Slot::kbs);
  if (is_raised == kbs_was_raised_) return;
  kbs_was_raised_ = is_raised;
  take_job_at_ = never;
  if (!is_raised) return;
  ++newest_job_;
  for (Si2Observer* observer : observers_) observer->job_requested();
  take_job_at_ = has_latency() ? now_ + pickup_period - (now_ - started_) % pickup_period : now_;
}

void Si2::take_job() {
  take_job_at_ = never;
  drivers::JobContent content =
      protocol_->read_job(bytes(Slot::send_mailbox), bytes(Slot::kbs).front());
  if (const auto* refusal = std::get_if<drivers::Code>(&content)) {
    return job_finished(newest_job_, *refusal);
  }
  if (job_in_transfer_) {
    link_.note("KBS bit 7 rose again, and the job that was waiting is replaced", Level::warning);
  }
  job_in_transfer_ = {newest_job_, std::get<drivers::Message>(std::move(content))};
  const std::size_t length = job_in_transfer_->message.data.size();
  link_.note("send job of " + count_of(length, "byte"));
  for (Si2Observer* observer : observers_) observer->job_taken(job_in_transfer_->message);
  start_job_at_ = now_ + copy_time(length);
}

void Si2::job_data_sent() {
  for (Si2Observer* observer : observers_) observer->job_data_sent();
}

void Si2::job_finished(drivers::JobId id, drivers::Code code) {
  link_.count(code == drivers::ok ? Counter::telegrams_sent : Counter::send_errors);
  link_.note("KBS: " + profile().kbs.describe(code),
             code == drivers::ok ? Level::normal : Level::error);
  observe_at_ = at_once;
  if (job_in_transfer_ && start_job_at_ == never) start_job_at_ = at_once;
  // If the program has raised the bit anew, the byte belongs to the newer job.
  if (const std::span<Byte> kbs = bytes(Slot::kbs); id == newest_job_ && !kbs.empty()) {
    kbs[0] = code;
    kbs_was_raised_ = false;
    for (Si2Observer* observer : observers_) observer->job_ended(code);
  }
}

// The first 32 bytes move at once.
Duration Si2::copy_time(std::size_t bytes) const {
  if (!has_latency() || bytes == 0) return {};
  return static_cast<int>((bytes - 1) / bytes_per_copy) * copy_period;
}

// Receiving

void Si2::watch_kbe() {
  show_status(status_);
  const bool is_raised = raised(Slot::kbe);
  if (is_raised == kbe_was_raised_) return;
  kbe_was_raised_ = is_raised;
  deliver_at_ = never;
  driver_->receiving_allowed(is_raised, now_);
  if (!is_raised) return;
  for (Si2Observer* observer : observers_) observer->receiving_allowed();
  plan_delivery();
}

void Si2::show_status(Byte bits) {
  const Byte shown = profile().kbe.status_bits | (std::exchange(status_, bits) ^ bits);
  if (const std::span<Byte> kbe = bytes(Slot::kbe); !kbe.empty()) {
    kbe[0] = (kbe[0] & ~shown) | (bits & shown);
  }
}

drivers::Room Si2::room() const {
  if (profile().buffered || (kbe_was_raised_ && buffer_.empty())) return buffer_.room();
  return {0, 0};
}

void Si2::received(drivers::Message message, drivers::Code code) {
  link_.count(Counter::telegrams_received);
  buffer_.add_telegram(std::move(message), code);
  for (Si2Observer* observer : observers_) observer->arrived(buffer_.entries().back());
  plan_delivery();
}

void Si2::receive_failed(drivers::Code code) {
  link_.count(Counter::receive_errors);
  link_.note("receive error " + profile().kbe.describe(code), Level::error);
  buffer_.add_error(code, profile().kbe);
  for (Si2Observer* observer : observers_) observer->arrived({{}, code});
  plan_delivery();
}

void Si2::plan_delivery() {
  if (!kbe_was_raised_ || buffer_.empty() || deliver_at_ != never) return;
  deliver_at_ = now_ + copy_time(buffer_.entries().front().message.data.size());
}

Delivery Si2::try_delivery(Delivery entry, std::span<Byte> mailbox) const {
  if (!entry.has_data()) return entry;
  const drivers::Stored stored = protocol_->store(entry.message, mailbox);
  entry.message.data.resize(stored.length);
  entry.code = entry.has_data() ? entry.code | stored.code : stored.code;
  return entry;
}

void Si2::deliver() {
  deliver_at_ = never;
  const std::span<Byte> kbe = bytes(Slot::kbe);
  Delivery entry = try_delivery(buffer_.take_oldest(), bytes(Slot::receive_mailbox));
  kbe[0] = entry.code | status_;
  entry.code &= profile().kbe.error_bits;
  std::string text = "KBE: " + profile().kbe.describe(entry.code);
  if (entry.has_data())
    text.append(", ").append(count_of(entry.message.data.size(), "byte")).append(" delivered");
  link_.note(text, entry.code == drivers::ok ? Level::normal : Level::error);
  for (Si2Observer* observer : observers_) observer->delivered(entry);
  observe(now_);
}

// The line and the clock

void Si2::receive(drivers::Character character, Time now) {
  now_ = now;
  driver_->receive(character, now);
  access_.settle(now);
}

void Si2::transmitter_empty(Time now) {
  now_ = now;
  driver_->transmitter_empty(now);
  access_.settle(now);
}

Time Si2::deadline() const {
  const Time next_job = std::min(take_job_at_, holds_jobs_ ? never : start_job_at_);
  const Time own = std::min(std::min(observe_at_, deliver_at_), next_job);
  return std::min(own, driver_->deadline());
}

void Si2::advance(Time now) {
  // This also drops what was planned for a coordination byte that has gone meanwhile.
  observe(now);
  if (deliver_at_ <= now) {
    deliver();
  } else if (take_job_at_ <= now) {
    take_job();
  } else if (start_job_at_ <= now && !holds_jobs_) {
    start_job_at_ = never;
    if (driver_->accepts_job()) driver_->send(*std::exchange(job_in_transfer_, {}), now);
  } else if (driver_->deadline() <= now) {
    driver_->advance(now);
    access_.settle(now);
  }
}

}  // namespace si2emu::plc
