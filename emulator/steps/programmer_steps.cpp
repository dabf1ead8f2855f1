#include <fmt/core.h>

#include "emulator/steps/kinds.hpp"

namespace si2emu::steps {
namespace {

using Take = bool (plc::RemoteAccess::*)(Word, std::size_t);

Action parse_access(const StepText& text, Take take, const char* verb) {
  return [address = parse_address(text.argument, text.scope.setup.plcs[text.plc].symbols), take,
          verb](StepContext& context) {
    plc::Plc& plc = context.plc();
    // APP may yet have to load the data block.
    const ByteView bytes = address.locate(plc.memory(), plc.blocks());
    if (bytes.size() >= address.size() &&
        (plc.remote_access().*take)(plc.memory().address_of(bytes), address.size()))
      return true;
    if (!context.expired()) return false;
    locate(plc, address, address.size());
    throw Failure{fmt::format("APP did not {} {} {}", verb, address.name(), context.within())};
  };
}

Action parse_reads(const StepText& text) {
  return parse_access(text, &plc::RemoteAccess::take_read, "read");
}
Action parse_writes(const StepText& text) {
  return parse_access(text, &plc::RemoteAccess::take_written, "write");
}

}  // namespace

StepKinds programmer_steps() {
  return {
      {"app.reads", parse_reads, waits | tests | acts_on_plc, shape::text(),
       "Waits until APP has read this address, with its present value, over AS511 or RK512."},
      {"app.writes", parse_writes, waits | tests | acts_on_plc, shape::text(),
       "Waits until APP has written this address, over AS511 or RK512."},
  };
}

}  // namespace si2emu::steps
