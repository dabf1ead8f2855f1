#include "drivers/modbus/monitor.hpp"

#include <algorithm>
#include <array>

#include <fmt/core.h>

#include "drivers/modbus/functions.hpp"
#include "drivers/monitor.hpp"

namespace si2emu::drivers::modbus {
namespace {

using Problem = FrameReader::Problem;

constexpr Rule wrong_checksum{
    "wrong-checksum", Level::error, "the frame is thrown away",
    "in RTU send the CRC-16 with its low byte first; in ASCII send the LRC in upper-case hex"};
constexpr Rule bad_frame{"bad-frame", Level::error, "the frame is thrown away",
                         "write each frame in one call, and use RTU or ASCII as the other end does",
                         true};
constexpr Rule gap{"gap", Level::error, "the other end sees two frames, and throws both away",
                   "write each frame in one call", true};
constexpr Rule bad_request{"bad-request", Level::error, "the slave refuses it, or does not answer",
                           "compare the request with the layout of its function"};
constexpr Rule bad_answer{
    "bad-answer", Level::error, "the master's program gets data that it has not asked for",
    "answer with the request's address and function, and with as much as it asks for"};
constexpr Rule late_answer{
    "late-answer", Level::error,
    "the master has given up, and may take the answer for that to its next request",
    "answer sooner, or give the master a longer wait", true};
constexpr Rule unasked_answer{
    "unasked-answer", Level::error, "on a bus it collides with another station's frame",
    "stay silent after a broadcast, and after a frame whose checksum is wrong"};
constexpr Rule answer_for_other_slave =
    unasked_answer.with_remedy("answer only requests that have your own address");

// A log's times are too coarse to show the few milliseconds that end a frame.
constexpr Duration pause_in_log = 100ms;

// A slave must pass over it, and answer the next request as before.
Hardship frame_to_pass_over(std::string_view name, std::string description,
                            std::function<Bytes(ByteView)> make) {
  return {name, std::move(description), Hardship::Kind::recoverable,
          means::Noise{std::move(make), 1500ms}};
}

// Few buses use these. The second is for one that does.
Byte absent_slave(Byte present) { return present == 213 ? 214 : 213; }

Hardship foreign_answer() {
  const auto edit = [](Bytes& answer) {
    answer.front() = absent_slave(answer.front());
    // The first three say what it is.
    for (Byte& data : std::span(answer).subspan(std::min<std::size_t>(answer.size(), 3)))
      data ^= 0x5B;
  };
  Hardship hardship = hardships::mistake(
      "foreign-answer", "an answer has another slave's address, and other data",
      Hardship::Kind::fatal, Side::plc, ProtocolFault::other_data, {.edit = edit});
  hardship.tells = Hardship::Tells::a_foreign_answer;
  return hardship;
}

Hardship other_slave(Framing framing) {
  Hardship hardship = frame_to_pass_over("other-slave", "a request to an absent slave comes first",
                                         [framing](ByteView own) {
                                           Bytes request = to_bytes(own);
                                           request.front() = absent_slave(request.front());
                                           if (is_write(request)) hardships::damage(request);
                                           return encode_frame(request, framing);
                                         });
  hardship.if_answered = &answer_for_other_slave;
  return std::move(hardship).with_remedy(
      "do not wait for the answer of another slave, which may be absent");
}

// Pairs requests with answers, and judges the PC as whichever of master and slave it is.
class ModbusMonitor final : public Monitor {
 public:
  ModbusMonitor(const Settings& settings, std::optional<Side> master, MonitorListener& listener)
      : Monitor(listener),
        settings_(settings),
        is_log_(!master),
        master_(master),
        is_master_known_(master),
        pause_(std::max(settings.frame_pause(), is_log_ ? pause_in_log : 0s)),
        streams_{Stream{FrameReader(settings.framing)}, Stream{FrameReader(settings.framing)}} {}

  void heard(Character character, Time now) override { add(Side::plc, character, now); }
  void sent(Byte value, bool /*follows_at_once*/, Time now) override {
    add(Side::pc, {value}, now);
  }
  void lose_track() override { request_state_ = RequestState::unknown; }

  void finish(Time /*now*/) override {
    for (const Side side : {Side::plc, Side::pc}) end_frame(side);
    report_broken_frame();
  }

  Time deadline() const override {
    return std::min(
        {ends_at(Side::pc), ends_at(Side::plc), broken_ ? broken_at_ + time_for_rest : never});
  }

  void advance(Time now) override {
    for (const Side side : {Side::plc, Side::pc}) {
      if (ends_at(side) <= now) return end_frame(side);
    }
    if (stream(Side::pc).reader.is_empty()) return report_broken_frame();
    broken_at_ = now;
  }

  bool is_idle() const override { return deadline() == never; }
  std::string visible_failure() const override { return has_failed_ ? telegram_not_accepted : ""; }
  bool is_binary() const override { return settings_.framing == Framing::rtu; }

  std::vector<Hardship> hardships() const override {
    using hardships::mistake;
    using enum ProtocolFault;
    std::vector<Hardship> all{hardships::single_bytes()};
    if (settings_.framing == Framing::ascii) all.push_back(hardships::pauses(100ms));
    if (master_ == Side::pc) {
      // Modbus repeats nothing by itself, so a master must try again or give up.
      constexpr auto fatal = Hardship::Kind::fatal;
      all.insert(
          all.end(),
          {mistake("wrong-checksum", "an answer has a damaged byte, and so a wrong checksum", fatal,
                   Side::plc, ProtocolFault::wrong_checksum, {.edit = hardships::damage}),
           mistake("cut-block", "an answer stops halfway", fatal, Side::plc, cut_block),
           mistake("silent-block", "the slave does not answer", fatal, Side::pc, ignore_block),
           mistake("nak-block", "the slave answers with an exception", fatal, Side::pc,
                   refuse_block),
           foreign_answer(),
           hardships::slow_answer(
               means::HeldBytes{hardships::slowest_answer,
                                2 * pause_that_ends_frame(Framing::rtu, settings_.line)})
               .misleading_any_program()});
    } else {
      const auto damaged = [framing = settings_.framing](ByteView request) {
        return encode_bad_frame(request, framing, hardships::damage);
      };
      const auto cut = [damaged](ByteView request) {
        const Bytes frame = damaged(request);
        return to_bytes(ByteView(frame).first(frame.size() / 2 - 1));
      };
      all.insert(all.end(),
                 {frame_to_pass_over("wrong-checksum", "a request comes with a damaged byte first",
                                     damaged),
                  frame_to_pass_over("cut-block", "a frame stops halfway", cut),
                  other_slave(settings_.framing)});
    }
    all.insert(all.end(), {hardships::cable_out(usual_outage), hardships::power_cycle()});
    return all;
  }

 private:
  static constexpr Duration time_for_rest = 500ms;

  enum class RequestState { unknown, open, wants_no_answer, answered };
  struct Stream {
    FrameReader reader;
    Time last{};
  };

  Stream& stream(Side side) { return streams_[static_cast<std::size_t>(side)]; }
  Time ends_at(Side side) const {
    const Stream& one = streams_[static_cast<std::size_t>(side)];
    return one.reader.is_empty() ? never : one.last + pause_;
  }

  void add(Side side, Character character, Time now) {
    if (is_log_) end_frame(other(side));
    Stream& own = stream(side);
    if (own.reader.is_empty()) {
      if (side == Side::pc) began_at_ = now;
      listener_.on_moment(side, Moment::begun);
    }
    own.last = now;
    if (side == Side::pc && joined_) joined_->add(character);
    // A log may have no times at all, so there a frame ends as soon as it is right.
    if (own.reader.add(character) || own.reader.is_too_long() || (is_log_ && is_whole(side)))
      end_frame(side);
  }

  bool is_whole(Side side) {
    const FrameReader::Frame frame = stream(side).reader.peek();
    if (frame.problem != Problem::none) return false;
    const std::size_t size = frame.message.size();
    const bool fits_request = size == request_length(frame.message).value_or(size);
    const bool fits_answer = size == answer_length(frame.message).value_or(size);
    if (!is_master_known_) return fits_request || fits_answer;
    return side == master_ ? fits_request : fits_answer;
  }

  // A log may begin anywhere. Until a frame fits only one of the two, the first sender is the
  // master.
  void find_master(ByteView message, Side side) {
    const bool fits_request = message.size() == request_length(message);
    const bool fits_answer = message.size() == answer_length(message) || is_exception(message);
    is_master_known_ = fits_request != fits_answer;
    Side master = master_.value_or(side);
    if (is_master_known_) master = fits_request ? side : other(side);
    if (master_ != master) request_state_ = RequestState::unknown;
    master_ = master;
  }

  void end_frame(Side side) {
    Stream& own = stream(side);
    if (own.reader.is_empty()) return;
    const FrameReader before = own.reader;
    const FrameReader::Frame frame = own.reader.take();
    const bool is_sound = frame.problem == Problem::none;
    if (is_sound && !is_master_known_) find_master(frame.message, side);
    if (side == Side::pc) judge_framing(frame, before, own.last);
    const std::string remark = !is_sound         ? std::string(describe(frame.problem))
                               : side == master_ ? describe_request(frame.message)
                                                 : describe_answer(frame.message);
    const bool is_refusal = is_sound && side != master_ && is_exception(frame.message);
    const bool is_foreign = is_sound && side == Side::plc && side != master_ && !is_log_ &&
                            request_state_ == RequestState::open &&
                            frame.message.front() != request_.front();
    if (side == master_) {
      take_request(frame, own.last);
    } else if (is_sound) {
      take_answer(frame.message, side);
    }
    if (side == Side::plc && master_ == Side::pc) has_failed_ = !is_sound || is_foreign;
    listener_.on_telegram(
        {side, frame.message, is_sound, is_sound && !is_refusal && !is_foreign, remark});
  }

  // Two bad frames that make a good one together are one with a pause in it.
  void judge_framing(const FrameReader::Frame& frame, const FrameReader& reader, Time now) {
    if (broken_ && frame.problem != Problem::none && joined_->peek().problem == Problem::none) {
      listener_.on_finding(
          gap, fmt::format("paused in a frame for longer than {}", show_duration(pause_)));
      broken_.reset();
      joined_.reset();
    } else if (frame.problem == Problem::none) {
      report_broken_frame();
    } else if (!broken_) {
      broken_ = diagnose(frame);
      joined_ = reader;
      broken_at_ = now;
      if (is_log_) report_broken_frame();
    }
  }

  void report_broken_frame() {
    if (broken_) listener_.on_finding(*broken_->rule, std::move(broken_->deed));
    broken_.reset();
    joined_.reset();
  }

  void take_request(const FrameReader::Frame& frame, Time now) {
    request_ = frame.message;
    request_ended_ = now;
    const bool is_sound = frame.problem == Problem::none;
    const bool is_broadcast = is_sound && request_.front() == broadcast_address;
    request_state_ = is_sound && !is_broadcast ? RequestState::open : RequestState::wants_no_answer;
    if (master_ != Side::pc || !is_sound) return;
    if (request_.size() != request_length(request_).value_or(request_.size()))
      listener_.on_finding(bad_request, "sent a request whose length does not fit its function");
    if (is_broadcast && !is_write(request_))
      listener_.on_finding(bad_request, "sent a read to all slaves");
  }

  void take_answer(ByteView answer, Side side) {
    const RequestState state = request_state_;
    request_state_ = RequestState::answered;
    if (side != Side::pc || state == RequestState::unknown || !is_master_known_) return;
    if (state != RequestState::open)
      return listener_.on_finding(unasked_answer, "answered where no answer was due");
    const Duration taken = began_at_ - request_ended_;
    if (const std::string_view mismatch = find_mismatch(request_, answer); !mismatch.empty()) {
      listener_.on_finding(
          bad_answer, fmt::format("sent an answer that does not fit the request: {}", mismatch));
    } else if (is_near_limit(taken, settings_.wait) && !is_log_) {
      listener_.on_finding(taken > settings_.wait ? late_answer : rules::near_limit,
                           fmt::format("answered after {}, and the master waits {}",
                                       show_duration(taken), show_duration(settings_.wait)));
    }
  }

  const Settings settings_;
  const bool is_log_;
  std::optional<Side> master_;
  bool is_master_known_;
  const Duration pause_;
  std::array<Stream, 2> streams_;
  Time began_at_{};  // Of the PC's latest frame.

  Bytes request_;
  Time request_ended_{};
  RequestState request_state_ = RequestState::unknown;
  bool has_failed_ = false;

  // A bad frame of the PC's, which may yet turn out to be a first part.
  std::optional<Diagnosis> broken_;
  std::optional<FrameReader> joined_;
  Time broken_at_{};
};

}  // namespace

std::optional<Diagnosis> diagnose(const FrameReader::Frame& frame) {
  if (frame.problem == Problem::none) return std::nullopt;
  if (frame.problem != Problem::wrong_checksum)
    return Diagnosis{&bad_frame, fmt::format("sent a bad frame: {}", describe(frame.problem))};
  return Diagnosis{&wrong_checksum,
                   std::string("sent a wrong checksum") +
                       (frame.has_swapped_crc ? ": the CRC's two bytes are swapped" : "")};
}

MonitorMaker monitor_for(const Settings& settings, std::optional<Side> master) {
  return [settings, master](MonitorListener& listener) {
    return std::make_unique<ModbusMonitor>(settings, master, listener);
  };
}

}  // namespace si2emu::drivers::modbus
