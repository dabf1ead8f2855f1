#include "drivers/as511/monitor.hpp"

#include "drivers/as511/server.hpp"
#include "drivers/monitor.hpp"

namespace si2emu::drivers::as511 {
namespace {

constexpr Rule dle_not_doubled{
    "dle-not-doubled", Level::error,
    "the PLC cannot read the parameters, so any job with a byte 10H fails",
    "send each byte 10H of a number, an address or the data twice"};
constexpr Rule job_abandoned{
    "job-abandoned", Level::warning,
    "the PLC may not have finished the job, and waits for the rest",
    "answer each STX and each frame of the PLC with DLE ACK, up to the frame that ends the job",
    true};

// Follows a programmer through the steps of a job, which `Server` describes. The PC's telegram is
// its function code with the parameters. The PLC's are its frames behind those.
class JobMonitor final : public Monitor {
 public:
  using Monitor::Monitor;

  void heard(Character character, Time /*now*/) override {
    if (character.mark != Character::Mark::none) return lose_track();
    const Byte value = character.value;
    const bool follows_dle = last_heard_ == control::dle;
    last_heard_ = value;
    if (state_ == State::frame) return hear_frame(value);
    if (state_ == State::awaits_receipt && follows_dle && value != control::dle) {
      const bool is_accepted = value == control::ack;
      tell_request(true, is_accepted, "");
      state_ = is_accepted ? State::awaits_frame : State::idle;
      has_failed_ = !is_accepted;
    } else if (state_ == State::awaits_frame && value == control::stx) {
      state_ = State::owes_go_ahead;
    } else if (state_ == State::function && follows_dle && value == control::nak) {
      lose_track();
    }
  }

  void sent(Byte value, bool /*follows_at_once*/, Time now) override {
    const bool follows_dle = last_sent_ == control::dle;
    const bool is_late = now - last_activity_ > Server::silence_after_stx;
    last_sent_ = value;
    last_activity_ = now;
    const bool begins_anew = value == control::stx && is_late;
    if (state_ == State::payload && !begins_anew) return send_payload(value);
    if (value == control::stx) return begin_job();
    if (state_ == State::function) {
      if (value != control::dle || follows_dle) send_function(value);
    } else if (follows_dle && value == control::ack) {
      acknowledge();
    }
  }

  void lose_track() override {
    has_failed_ = state_ != State::idle;
    state_ = State::idle;
  }

  void port_opened() override { state_ = State::idle; }
  void port_closed(Time now) override {
    // One who leaves sooner has not waited for the PLC's next frame at all.
    constexpr Duration shortest_timeout = 100ms;
    if (state_ == State::awaits_frame && now - last_activity_ >= shortest_timeout)
      has_failed_ = true;
    if (state_ == State::payload) judge_unfinished_payload();
    has_failed_ = has_failed_ || state_ == State::function || state_ == State::frame ||
                  state_ == State::awaits_receipt;
  }

  bool is_idle() const override { return state_ == State::idle; }
  bool is_sending() const override {
    return state_ == State::payload && !reader_.payload().empty() && !seems_complete();
  }
  std::string visible_failure() const override { return has_failed_ ? telegram_not_accepted : ""; }
  std::optional<Byte> doubled_byte() const override { return control::dle; }

  // The protocol repeats nothing, so it is the program that must try again or give up.
  std::vector<Hardship> hardships() const override {
    using hardships::mistake;
    using enum ProtocolFault;
    constexpr Hardship::Kind fatal = Hardship::Kind::fatal;
    return {hardships::single_bytes(),
            hardships::pauses(50ms),
            mistake("nak-stx", "the PLC refuses STX", fatal, Side::pc, refuse_start),
            mistake("silent-stx", "the PLC does not answer STX", fatal, Side::pc, ignore_start),
            mistake("nak-block", "the PLC refuses the parameters", fatal, Side::pc, refuse_block),
            mistake("silent-block", "the PLC does not answer the parameters", fatal, Side::pc,
                    ignore_block),
            mistake("cut-block", "a reply stops halfway", fatal, Side::plc, cut_block),
            hardships::cable_out(usual_outage),
            hardships::power_cycle()};
  }

 private:
  enum class State {
    idle,
    function,
    awaits_frame,
    owes_go_ahead,
    frame,
    owes_receipt,
    payload,
    awaits_receipt,
    block_start
  };

  void begin_job() {
    if (state_ == State::block_start) return await_payload();
    if (state_ == State::owes_go_ahead || state_ == State::owes_receipt)
      listener_.on_finding(job_abandoned,
                           "began a job without acknowledging the last one's frames");
    if (state_ == State::payload) judge_unfinished_payload();
    state_ = State::function;
    listener_.on_moment(Side::pc, Moment::announced);
  }

  void send_function(Byte code) {
    function_ = find_function(code);
    request_ = {code};
    has_sent_parameters_ = false;
    state_ = State::awaits_frame;
    listener_.on_moment(Side::pc, Moment::begun);
    if (has_trait(Function::is_short)) await_payload();
  }

  bool has_trait(unsigned trait) const {
    return function_ != nullptr && (function_->traits & trait) != 0;
  }

  void await_payload() {
    reader_ = FrameReader(has_trait(Function::has_items));
    state_ = State::payload;
  }

  void send_payload(Byte value) {
    const FrameReader::Result result = reader_.add(value);
    if (result == FrameReader::Result::more) return;
    append(request_, reader_.payload());
    if (result == FrameReader::Result::complete) {
      has_sent_parameters_ = true;
      state_ = State::awaits_receipt;
      return listener_.on_moment(Side::pc, Moment::complete);
    }
    if (value != control::stx)
      listener_.on_finding(dle_not_doubled, "sent a single DLE in the parameters");
    tell_request(false, false, "malformed");
    has_failed_ = true;
    state_ = value == control::stx ? State::function : State::idle;
  }

  // A last byte 10H that is not doubled pairs up with the DLE of the end mark.
  bool seems_complete() const {
    return function_ != nullptr && reader_.payload().size() == function_->parameter_bytes + 1 &&
           chars_of(reader_.payload()).ends_with("\x10\x04");
  }

  void judge_unfinished_payload() {
    if (!seems_complete()) return;
    listener_.on_finding(dle_not_doubled, "sent a single DLE as the last byte of the parameters");
  }

  void acknowledge() {
    if (state_ == State::owes_go_ahead) {
      reader_ = FrameReader();
      state_ = State::frame;
      if (has_sent_parameters_) listener_.on_moment(Side::plc, Moment::begun);
    } else if (state_ == State::owes_receipt && !has_sent_parameters_) {
      await_payload();
    } else if (state_ == State::owes_receipt) {
      const Bytes& frame = reader_.payload();
      const bool is_alone = frame.size() == 1;
      const bool ends_job = is_alone && (frame[0] == reply::finished || frame[0] == reply::failed);
      state_ = is_alone && frame[0] == reply::send_block ? State::block_start
               : ends_job                                ? State::idle
                                                         : State::awaits_frame;
      has_failed_ = false;
      listener_.on_telegram({Side::plc, frame});
    }
  }

  void hear_frame(Byte value) {
    const FrameReader::Result result = reader_.add(value);
    if (result == FrameReader::Result::complete) state_ = State::owes_receipt;
    if (result == FrameReader::Result::malformed) lose_track();
  }

  void tell_request(bool is_sound, bool is_accepted, std::string_view problem) {
    const std::string_view name = function_ != nullptr ? function_->name : "unknown function";
    listener_.on_telegram(
        {Side::pc, request_, is_sound, is_accepted, problem.empty() ? name : problem});
    request_.clear();
  }

  State state_ = State::idle;
  const Function* function_ = nullptr;
  Bytes request_;
  FrameReader reader_;
  bool has_sent_parameters_ = false;
  bool has_failed_ = false;
  Byte last_heard_ = 0;
  Byte last_sent_ = 0;
  Time last_activity_{};
};

}  // namespace

std::unique_ptr<Monitor> make_monitor(MonitorListener& listener) {
  return std::make_unique<JobMonitor>(listener);
}

}  // namespace si2emu::drivers::as511
