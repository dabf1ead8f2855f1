#include "si2emu/virtual_plc.hpp"

#include <algorithm>

#include "emulator/notation/values.hpp"
#include "emulator/scenario/scenario.hpp"
#include "emulator/scenario/yaml.hpp"
#include "emulator/steps/script.hpp"

namespace si2emu {
namespace {

// Callers know no exception of ours but one.
template <typename Work>
auto reporting(const Work& work) {
  try {
    return work();
  } catch (const InputError& error) {
    throw Error(error.what());
  } catch (const Failure& failure) {
    throw Error(render(failure));
  }
}

}  // namespace

struct VirtualPlc::Parts {
  explicit Parts(std::string_view text)
      : scenario(scenario::load_scenario(make_source("scenario", text), {})) {
    run(scenario.steps);
  }

  void run(std::span<const steps::Step> steps) {
    steps::Script script(steps);
    bench.run(script);
    if (script.failure()) throw Error(render(*script.failure()));
  }

  line::End& far_end() { return bench.line().far_end(); }
  Time after(Duration duration) const {
    return bench.now() + std::clamp<Duration>(duration, {}, max_duration);
  }

  scenario::Scenario scenario;
  line::Trace trace;
  bench::Bench bench{scenario.setup, trace};
};

VirtualPlc::VirtualPlc(std::string_view scenario)
    : parts_(reporting([&] { return std::make_unique<Parts>(scenario); })) {}
VirtualPlc::VirtualPlc(VirtualPlc&&) noexcept = default;
VirtualPlc& VirtualPlc::operator=(VirtualPlc&&) noexcept = default;
VirtualPlc::~VirtualPlc() = default;

void VirtualPlc::write(ByteView bytes) { parts_->far_end().outgoing().queue({to_bytes(bytes)}); }

Bytes VirtualPlc::read(std::size_t count, Duration timeout) {
  bench::Bench& bench = parts_->bench;
  line::Transcript& waiting = parts_->far_end().incoming().transcript();
  const Time limit = parts_->after(timeout);
  Bytes bytes;
  for (bench.run_until(bench.now());; bench.run_until(std::min(bench.deadline(), limit))) {
    const ByteView more = waiting.peek(count - bytes.size());
    append(bytes, more);
    waiting.drop(more.size());
    if (bytes.size() == count || bench.now() == limit) return bytes;
  }
}

void VirtualPlc::wait(Duration duration) { parts_->bench.run_until(parts_->after(duration)); }

VirtualPlc::Duration VirtualPlc::now() const { return parts_->bench.now().time_since_epoch(); }

void VirtualPlc::run(std::string_view steps) {
  reporting([&] {
    parts_->run(
        parse_steps(scenario::parse_yaml(make_source("steps", steps)), parts_->scenario.scope()));
  });
}

Word VirtualPlc::peek(std::string_view address) {
  return reporting([&] {
    if (parts_->bench.units().empty()) throw InputError("there is no PLC, only a device");
    unit::Unit& unit = parts_->bench.units().front();
    const plc::Address place =
        parse_address(Node::scalar(std::string(address)), unit.setup().symbols);
    return place.read(locate(unit.plc(), place, place.size()));
  });
}

std::string VirtualPlc::trace() {
  parts_->trace.close_all();
  std::string text;
  for (const line::Event& event : parts_->trace.events()) text += format_event(event) + "\n";
  return text;
}

}  // namespace si2emu
