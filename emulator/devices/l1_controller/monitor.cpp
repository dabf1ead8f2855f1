#include "emulator/devices/l1_controller/monitor.hpp"

#include "drivers/burst_reader.hpp"
#include "emulator/devices/l1_controller/controller_request.hpp"

namespace si2emu::devices::l1_controller {
namespace {

constexpr drivers::Rule bad_request{
    "bad-request", drivers::Level::error, "the controller ignores the request, and says nothing",
    "compare the command, its length and its checksum with the manual"};
constexpr drivers::Rule no_handshake{"no-handshake", drivers::Level::error,
                                     "the controller ignores the request",
                                     "begin each request with STX, and wait for ENQ"};
constexpr drivers::Rule late_answer{
    "late-answer", drivers::Level::error, "the new data does not reach the PC in time",
    "in interrupt mode, listen at all times and answer STX with ENQ", true};

class ControllerMonitor final : public drivers::Monitor {
 public:
  ControllerMonitor(bool with_checksum, drivers::MonitorListener& listener)
      : Monitor(listener), with_checksum_(with_checksum), answer_(listener, pc_format) {}

  void heard(drivers::Character character, Time now) override {
    if (character.is_break()) return;
    if (state_ == State::awaits_enq && character.is(control::enq)) {
      enter(State::sending, now);
      listener_.on_moment(drivers::Side::pc, drivers::Moment::begun);
    } else if (state_ == State::awaits_answer) {
      answer_.add(character.value, now);
      if (is_whole_answer(answer_.data(), with_checksum_)) end_answer(true);
    } else if (character.is(control::stx) && (state_ == State::idle || state_ == State::owes_enq)) {
      if (state_ == State::owes_enq && now - since_ >= silence_limit)
        listener_.on_finding(late_answer, "did not answer the controller's STX within " +
                                              show_duration(silence_limit));
      enter(State::owes_enq, now);
    }
  }

  void sent(Byte value, bool /*follows_at_once*/, Time now) override {
    if (state_ == State::sending && value == control::stx && now - since_ > silence_limit) {
      if (!request_.empty()) listener_.on_finding(bad_request, "left a request unfinished");
      state_ = State::lost;
    }
    if (state_ == State::sending) return send_request(value, now);
    if (state_ == State::awaits_answer) end_answer(false);
    if (value == control::stx) {
      request_.clear();
      enter(State::awaits_enq, now);
      listener_.on_moment(drivers::Side::pc, drivers::Moment::announced);
    } else if (value == control::enq) {
      answer_.mark_unasked();
      enter(State::awaits_answer, now);
    } else if (state_ != State::lost) {
      listener_.on_finding(no_handshake, state_ == State::awaits_enq
                                             ? "sent a request without waiting for ENQ"
                                             : "sent a request without STX");
      state_ = State::lost;
    }
  }

  void lose_track() override { state_ = State::lost; }
  void port_opened() override { state_ = State::idle; }
  void finish(Time /*now*/) override { answer_.end(false); }
  bool is_idle() const override { return state_ == State::idle; }
  bool is_sending() const override { return state_ == State::sending && !request_.empty(); }
  std::string visible_failure() const override {
    return state_ == State::awaits_enq ? drivers::telegram_not_accepted : "";
  }

  std::vector<drivers::Hardship> hardships() const override {
    namespace usual = drivers::hardships;
    return {usual::single_bytes(),
            usual::pauses(100ms),
            usual::damaged_answer(),
            usual::slow_answer(drivers::means::HeldBytes{usual::slowest_answer}),
            usual::cable_out(drivers::usual_outage),
            usual::power_cycle()};
  }

 private:
  enum class State { idle, awaits_enq, sending, awaits_answer, owes_enq, lost };

  void enter(State state, Time now) {
    state_ = state;
    since_ = now;
  }

  void send_request(Byte value, Time now) {
    using Outcome = ControllerRequest::State;
    since_ = now;
    request_.push_back(value);
    const auto request = ControllerRequest::parse(request_, with_checksum_);
    if (request.state == Outcome::incomplete) return;
    const bool is_sound = request.state == Outcome::complete;
    if (!is_sound) listener_.on_finding(bad_request, "sent a bad request: " + request.words);
    listener_.on_telegram({drivers::Side::pc, request_, is_sound, is_sound, request.words});
    state_ = !is_sound ? State::lost : request.is_query() ? State::awaits_answer : State::idle;
  }

  void end_answer(bool is_whole) {
    answer_.end(is_whole);
    state_ = State::idle;
  }

  const bool with_checksum_;
  State state_ = State::idle;
  Time since_{};
  Bytes request_;
  drivers::BurstReader answer_;
};

}  // namespace

drivers::MonitorMaker monitor_for(bool with_checksum) {
  return [with_checksum](drivers::MonitorListener& listener) {
    return std::make_unique<ControllerMonitor>(with_checksum, listener);
  };
}

}  // namespace si2emu::devices::l1_controller
