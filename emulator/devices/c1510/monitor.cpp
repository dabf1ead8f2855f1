#include "emulator/devices/c1510/monitor.hpp"

#include <utility>

#include <fmt/core.h>

#include "emulator/devices/c1510/card.hpp"

namespace si2emu::devices::c1510 {
namespace {

using drivers::Hardship;
using drivers::Moment;
using drivers::Side;

constexpr drivers::Rule stale_ready{
    "stale-ready", drivers::Level::error,
    "the host takes the old ready bit for a new one, so it reads old inputs, and its outputs are "
    "not sent",
    "after each update clear the request bit, and wait until the ready bit has fallen"};
constexpr drivers::Rule ring_not_reset{
    drivers::rules::hang.name, drivers::Level::error,
    "the card stays halted, so inputs and outputs keep their last values",
    "look at the errors in FFAH, and reset the ring with function 01 until that succeeds; or exit "
    "with an error"};

// A host may read its inputs, or work out its outputs, before it clears the request.
constexpr Duration time_to_read_inputs = 100ms;
constexpr Duration time_to_send_outputs = 1s;

Hardship trouble(std::string_view name, std::string description, Hardship::Kind kind, Trouble which,
                 Duration length) {
  return {name,      std::move(description),
          kind,      drivers::means::DeviceTrouble{static_cast<int>(which), length},
          Side::plc, Moment::begun};
}

}  // namespace

void HostMonitor::look(Time now) {
  if (is_finished_) return;
  watch_calls();
  for (std::size_t index = 0; index < watched_.size(); ++index) watch_image(index, now);
}

void HostMonitor::watch_calls() {
  const Byte raised = ram_[at::card_flags] & ~card_flags_;
  card_flags_ = ram_[at::card_flags];
  if ((raised & flag::acknowledged) != 0) {
    listener_.on_moment(Side::pc, Moment::begun);
    listener_.on_telegram({Side::pc, ram_.message_at(at::request)});
    listener_.on_moment(Side::plc, Moment::begun);
  }
  if ((raised & flag::valid) != 0) listener_.on_telegram({Side::plc, ram_.message_at(at::answer)});
}

void HostMonitor::watch_image(std::size_t index, Time now) {
  Watched& image = watched_[index];
  const bool was_requested =
      std::exchange(image.is_requested, (ram_[at::request_mask] >> index & 1) != 0);
  const bool was_ready = std::exchange(image.is_ready, (ram_[at::ready_mask] >> index & 1) != 0);
  if (image.is_requested && !was_requested) {
    listener_.on_moment(Side::plc, Moment::begun);
    if (was_ready && image.is_ready)
      listener_.on_finding(
          stale_ready,
          fmt::format("requested image {} again before its ready bit had fallen", index + 1));
  }
  if (image.is_requested && !image.is_ready && ram_[at::errors] != 0) has_failed_update_ = true;
  if (image.is_ready && !was_ready) on_ready(index, now);
  if (!image.is_requested || !image.is_ready) image.cleared = std::min(image.cleared, now);
  if (image.cleared != never || images_.is_cyclic(index)) return;
  if (images_.outputs_of(index) != image.outputs.data)
    image.outputs.changed = std::min(image.outputs.changed, now);
  if (images_.inputs_of(index) != image.inputs.data)
    image.inputs.changed = std::min(image.inputs.changed, now);
}

void HostMonitor::on_ready(std::size_t index, Time now) {
  Watched& image = watched_[index];
  const Bytes inputs = images_.inputs_of(index);
  if (image.ready_since == never || inputs != image.inputs.data) {
    Bytes data{low_byte(index + 1)};
    append(data, inputs);
    listener_.on_telegram({.from = Side::plc, .data = data, .is_unasked = true});
  }
  if (image.ready_since != never)
    image.longest_ready = std::max(image.longest_ready, image.cleared - image.ready_since);
  image.ready_since = now;
  image.cleared = never;
  image.outputs = {images_.outputs_of(index)};
  image.inputs = {inputs};
  has_failed_update_ = false;
}

// A sound host may keep its request for a whole cycle, so a change gets two of those.
Time HostMonitor::Watched::limit_for(const Exchanged& direction, Duration grace) const {
  return direction.changed == never ? never : direction.changed + 2 * longest_ready + grace;
}

Time HostMonitor::due_for_outputs(const Watched& image) const {
  return is_finished_ || image.cleared != never
             ? never
             : image.limit_for(image.outputs, time_to_send_outputs);
}

Time HostMonitor::deadline() const {
  Time due = never;
  for (const Watched& image : watched_) due = std::min(due, due_for_outputs(image));
  return due;
}

void HostMonitor::advance(Time now) {
  for (std::size_t index = 0; index < watched_.size(); ++index) {
    if (due_for_outputs(watched_[index]) > now) continue;
    report_lost_update(index, "outputs");
    watched_[index].outputs = {images_.outputs_of(index)};
  }
}

// Inputs change whatever the host does, so only the end shows that it has never fetched them.
void HostMonitor::finish(Time now) {
  if (std::exchange(is_finished_, true)) return;
  for (std::size_t index = 0; index < watched_.size(); ++index) {
    const Watched& image = watched_[index];
    const Time end = std::min(now, image.cleared);
    // It has shown that it knows the handshake, and has only worked before it cleared its request.
    const bool has_closed_well = image.longest_ready > 0s && image.cleared != never;
    if (image.limit_for(image.outputs, {}) <= end) {
      report_lost_update(index, "outputs");
    } else if (!has_closed_well && image.limit_for(image.inputs, time_to_read_inputs) <= end) {
      report_lost_update(index, "inputs");
    }
  }
}

void HostMonitor::report_lost_update(std::size_t index, std::string_view direction) {
  listener_.on_finding(
      stale_ready,
      fmt::format("left image {} requested and ready while its {} changed, and no update followed",
                  index + 1, direction));
}

std::string HostMonitor::visible_failure() const {
  return has_failed_update_ ? "an update that it had requested never became ready" : "";
}

bool HostMonitor::is_at_work() const { return ram_[at::errors] == 0 && !has_failed_update_; }

std::vector<Hardship> HostMonitor::hardships() const {
  // Long enough for a request, its ready bit, and the fall of that.
  Hardship busy =
      trouble("busy-card", "the card needs " + show_duration(Card::longest_time) + " for each step",
              Hardship::Kind::recoverable, Trouble::busy, 3 * Card::longest_time)
          .with_remedy("wait for each flag and each ready bit, and not for a fixed time");
  Hardship broken = trouble("ring-break", "the ring breaks, and is mended after 3 s",
                            Hardship::Kind::fatal, Trouble::broken_ring, 3s);
  broken.comeback = {"reset the ring and go on", &ring_not_reset, &drivers::rules::false_success,
                     patience()};
  return {busy, broken};
}

}  // namespace si2emu::devices::c1510
