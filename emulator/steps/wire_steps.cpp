#include <algorithm>

#include <fmt/core.h>

#include "emulator/notation/byte_string.hpp"
#include "emulator/notation/values.hpp"
#include "emulator/steps/kinds.hpp"

namespace si2emu::steps {
namespace {

using Mark = drivers::Character::Mark;

Bytes parse_some_bytes(const StepText& text) {
  Bytes bytes = parse_bytes(text.argument, text.records());
  if (bytes.empty()) text.argument.refuse("there are no bytes in this step");
  return bytes;
}

Pattern parse_some_pattern(const StepText& text) {
  Pattern pattern = Pattern::parse(text.argument, text.records());
  if (pattern.least_size() == 0) text.argument.refuse("there are no bytes in this step");
  return pattern;
}

// One direction of the line, as a step sees it.
struct Watch {
  std::size_t id;
  bool from_near;
  Bytes ignored;

  static Watch parse(const StepText& text, bool from_near) {
    const Node* ignoring = text.option("ignoring");
    return {parse_line(text), from_near, ignoring != nullptr ? parse_bytes(*ignoring) : Bytes{}};
  }

  std::string speaker(const StepContext& context) const {
    return from_near ? context.bench.line(id).cable().names->sender(line::Direction::from_near)
                     : "APP";
  }

  // With the ignored bytes at its front removed.
  line::Channel& channel(const StepContext& context) const {
    line::End& end = context.bench.line(id).far_end();
    line::Channel& watched = from_near ? end.incoming() : end.outgoing();
    line::Transcript& transcript = watched.transcript();
    while (!transcript.empty() && std::ranges::count(ignored, transcript.peek(1).front()) != 0)
      transcript.drop(1);
    return watched;
  }
};

// Steps that follow an exchange byte by byte say themselves how it must go. But of two PLCs, they
// speak for the watched one alone.
void leave_jobs_to_the_steps(const StepContext& context, const Watch& watch) {
  using enum line::Direction;
  const bool joins_plcs = context.bench.setup().lines[watch.id].has_plc_sending(from_far);
  excuse_jobs(Sign::exact_bytes,
              joins_plcs
                  ? context.bench.job_logs({watch.id, watch.from_near ? from_near : from_far})
                  : context.bench.job_logs());
}

Action parse_expect(const StepText& text, bool from_near) {
  const Node* after = text.option("after");
  return [expected = parse_some_pattern(text), watch = Watch::parse(text, from_near),
          earliest = after != nullptr ? parse_duration(*after) : Duration{}](StepContext& context) {
    line::Channel& channel = watch.channel(context);
    line::Transcript& transcript = channel.transcript();
    // A wrong byte fails the step once the rest of its burst is there to be shown.
    const std::size_t most =
        expected.is_open() ? line::Transcript::max_size : expected.least_size();
    if (transcript.size() < most && channel.busy() && !context.expired()) return false;
    const ByteView actual = transcript.peek(most);
    constexpr auto front = Pattern::Extent::front;
    if (!expected.may_begin_with(actual))
      throw expected.mismatch(watch.speaker(context) + " sent other bytes",
                              transcript.peek(most + 8), front);
    const std::optional<std::size_t> size = expected.match(actual, front);
    if (!size) {
      if (!context.expired()) return false;
      throw expected.mismatch(
          fmt::format("{} sent {} {}", watch.speaker(context),
                      actual.empty() ? "nothing" : "too little", context.within()),
          actual, front);
    }
    const Duration reaction = std::max(transcript.first_time() - context.started, Duration{});
    if (reaction < earliest) {
      throw Failure{
          fmt::format("{} sent {} too early", watch.speaker(context), show_bytes(actual, 8)),
          expected_and_actual("after " + show_duration(earliest) + " or more",
                              "after " + show_duration(reaction))};
    }
    transcript.drop(*size);
    if (watch.id == bench::main_line) leave_jobs_to_the_steps(context, watch);
    return true;
  };
}

Action parse_quiet(const StepText& text, bool from_near) {
  return [length = parse_duration(text.argument),
          watch = Watch::parse(text, from_near)](StepContext& context) {
    // On a bare wire every byte is the steps' to take. Elsewhere, what came before is past.
    if (context.first && !context.bench.far_end(watch.id).is_bare()) {
      watch.channel(context).transcript().drop_before(context.started);
    }
    if (context.first && watch.id == bench::main_line) leave_jobs_to_the_steps(context, watch);
    const line::Transcript& transcript = watch.channel(context).transcript();
    context.wake = context.started + length;
    if (transcript.empty() || transcript.first_time() >= context.wake) {
      return context.now() >= context.wake;
    }
    const Duration silence = transcript.first_time() - context.started;
    throw Failure{
        fmt::format("{} did not keep quiet", watch.speaker(context)),
        expected_and_actual("nothing for " + show_duration(length),
                            fmt::format("{}, {}", show_bytes(transcript.peek(16)),
                                        silence < 0s ? "sent earlier and taken by no step"
                                                     : "after " + show_duration(silence)))};
  };
}

Action parse_wire_send(const StepText& text) {
  const Node* damaged = text.option("parity_error");
  const Mark mark = damaged != nullptr && parse_flag(*damaged) ? Mark::parity_error : Mark::none;
  return [bytes = parse_some_bytes(text), mark, id = parse_line(text)](StepContext& context) {
    line::Channel& channel = context.bench.line(id).far_end().outgoing();
    if (context.first) channel.queue({.bytes = bytes, .mark = mark});
    return !channel.busy();
  };
}

Action parse_inject(const StepText& text) {
  return [bytes = parse_some_bytes(text), id = parse_line(text)](StepContext& context) {
    line::End& end = context.bench.line(id).far_end();
    if (context.first) {
      end.outgoing().transcript().clear();
      end.incoming().queue({.bytes = bytes,
                            .meaning = "injected",
                            .level = drivers::Level::warning,
                            .immune = true});
    }
    return !end.incoming().busy();
  };
}

Action parse_break(const StepText& text) {
  return [length = parse_duration(text.argument), id = parse_line(text)](StepContext& context) {
    line::Channel& channel = context.bench.line(id).far_end().outgoing();
    if (context.first) channel.queue_break(length);
    return !channel.busy();
  };
}

Action parse_wire_expect(const StepText& text) { return parse_expect(text, true); }
Action parse_app_expect(const StepText& text) { return parse_expect(text, false); }
Action parse_wire_quiet(const StepText& text) { return parse_quiet(text, true); }
Action parse_app_quiet(const StepText& text) { return parse_quiet(text, false); }

}  // namespace

StepKinds wire_steps() {
  const Key line = line_option();
  const Key after{"after", shape::duration(), "The earliest time for the first byte."};
  const Key ignoring{"ignoring", shape::bytes(), "Values in front that are passed over."};
  const Key damaged{"parity_error", shape::flag(), "Whether the bytes have a parity error."};
  return {
      {"wire.send",
       parse_wire_send,
       takes_its_time | speaks_for_pc | follows_bytes,
       shape::bytes(),
       "The far end sends raw bytes.",
       {damaged, line}},
      {"wire.break",
       parse_break,
       takes_its_time | speaks_for_pc | follows_bytes,
       shape::duration(),
       "The far end holds BREAK.",
       {line}},
      {"wire.expect",
       parse_wire_expect,
       waits | tests | follows_bytes,
       Pattern::shape(),
       "The next bytes from the PLC or device must be these.",
       {after, ignoring, line}},
      {"wire.quiet",
       parse_wire_quiet,
       takes_its_time | tests | follows_bytes,
       shape::duration(),
       "The PLC or device must send nothing for this long.",
       {ignoring, line}},
      {"wire.inject",
       parse_inject,
       takes_its_time | follows_bytes,
       shape::bytes(),
       "Sends raw bytes to the far end, past the PLC's driver.",
       {line}},
      {"app.expect",
       parse_app_expect,
       waits | tests | follows_bytes | hears_app,
       Pattern::shape(),
       "The next bytes from APP must be these.",
       {after, ignoring, line}},
      {"app.quiet",
       parse_app_quiet,
       takes_its_time | tests | tests_far_end | listens_to_app | follows_bytes,
       shape::duration(),
       "APP must send nothing for this long.",
       {ignoring, line}},
  };
}

}  // namespace si2emu::steps
