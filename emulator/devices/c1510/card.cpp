#include "emulator/devices/c1510/card.hpp"

#include <fmt/core.h>

namespace si2emu::devices::c1510 {
namespace {

constexpr Byte tests_addresses = 0x01;
constexpr Byte code_word_request[] = {0x02, 0x02};

}  // namespace

Card::Card(Ram& ram, Ring& ring, Narrator narrate)
    : ram_(ram), ring_(ring), narrate_(std::move(narrate)) {
  reset();
}

void Card::reset() {
  for (std::size_t offset = 0; offset < ram_size; ++offset)
    ram_.store(offset, offset == at::control ? tests_addresses : 0);
  images_.forget_all();
  images_.look();
  loader_ = {};
  interrupts_ = {};
  phase_ = Phase::idle;
  errors_ = 0;
  sends_continuously_ = false;
  function_ends_ = telegram_ends_ = never;
  ring_.give_addresses();
  watch_ring();
  put_answer(answer_to(code_word_request).first);
}

void Card::look(Time now) {
  if (!is_busy_) return react(now);
  next_look_ = std::min(next_look_, now + longest_time);
}

void Card::set_busy(bool on, Time now) {
  is_busy_ = on;
  if (!on) return react(now);
  for (Time* end : {&function_ends_, &telegram_ends_}) {
    if (*end != never) *end = now + longest_time;
  }
}

void Card::react(Time now) {
  next_look_ = never;
  shake_hands(now);
  watch_ring();
  images_.look();
  plan_telegram(now);
}

// A host may be quick enough to take two steps between two looks.
void Card::shake_hands(Time now) {
  const bool has_data = (ram_[at::host_flags] & flag::valid) != 0;
  const bool has_acknowledged = (ram_[at::host_flags] & flag::acknowledged) != 0;
  if (phase_ == Phase::closing && !has_acknowledged) phase_ = Phase::idle;
  if (phase_ == Phase::idle && has_data) {
    request_ = ram_.message_at(at::request);
    // The code word from before must not be taken for the end of this reset.
    if (is_reset(request_)) ram_.store(at::answer, 0);
    ram_.store(at::card_flags, flag::acknowledged);
    phase_ = Phase::has_taken_request;
  } else if (phase_ == Phase::has_taken_request && !has_data) {
    ram_.store(at::card_flags, 0);
    function_ends_ = now + function_time;
    phase_ = Phase::working;
  } else if (phase_ == Phase::has_answered && has_acknowledged) {
    ram_.store(at::card_flags, 0);
    phase_ = Phase::closing;
  }
}

void Card::advance(Time now) {
  if (next_look_ <= now) return react(now);
  if (function_ends_ <= now) {
    function_ends_ = never;
    run_function();
    return look(now);
  }
  telegram_ends_ = never;
  if (!images_.work()) halt(fibre_error, "a telegram has not come back");
  watch_ring();
  plan_telegram(now);
}

void Card::run_function() {
  if (is_reset(request_)) {
    narrate_(to_hex(request_) + ": reset the card", false);
    return reset();
  }
  const auto [answer, name] = answer_to(request_);
  narrate_(fmt::format("{} -> {}: {}", to_hex(request_), to_hex(answer), name), false);
  put_answer(answer);
  ram_.store(at::card_flags, flag::valid);
  phase_ = Phase::has_answered;
}

// Backwards, since after a reset there is no flag, and the length is all that a host can wait for.
void Card::put_answer(ByteView answer) {
  for (std::size_t i = answer.size(); i-- > 0;) ram_.store(at::answer + i, answer[i]);
}

void Card::watch_ring() {
  if ((ram_[at::control] & tests_addresses) != 0 && !sends_continuously_) {
    if (!ring_.carries_telegrams()) {
      halt(fibre_error, "a telegram has not come back");
    } else if (const std::optional<Byte> place = ring_.first_wrong_address()) {
      halt(address_error, fmt::format("module {} has lost its address", *place));
    } else {
      ring_.interrupts_from_card = ram_[at::interrupts_out] & 0x0F;
    }
  }
  if (errors_ != 0 && ram_[at::errors] != errors_) ram_.store(at::errors, errors_);
  if (ring_.carries_telegrams() && !sends_continuously_ && !interrupts_.notice(ring_.interrupts()))
    narrate_("an interrupt is lost, because the host does not take them", true);
  interrupts_.show_next(ram_);
}

void Card::halt(Error error, std::string_view cause) {
  if ((errors_ & error) != 0) return;
  errors_ |= error;
  ram_.store(at::errors, errors_);
  narrate_(fmt::format("updating is halted: {}", cause), false);
}

void Card::plan_telegram(Time now) {
  if (errors_ != 0 || sends_continuously_ || !images_.has_work()) {
    telegram_ends_ = never;
  } else if (telegram_ends_ == never) {
    telegram_ends_ = now + telegram_time;
  }
}

}  // namespace si2emu::devices::c1510
