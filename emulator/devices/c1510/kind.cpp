#include "emulator/devices/c1510/kind.hpp"

#include <fmt/core.h>

#include "emulator/devices/c1510/device.hpp"
#include "emulator/notation/byte_string.hpp"
#include "emulator/notation/values.hpp"
#include "emulator/steps/messages.hpp"

namespace si2emu::devices::c1510 {
namespace {

constexpr Range module_counts{1, max_modules};
constexpr Range image_numbers{1, Images::count};
constexpr std::size_t longest_request = 0xFF;

DeviceSetupPtr read(const Node& node, Role role) {
  if (role == Role::partner)
    node.refuse("the C1510 has no serial side", "write 'device: c1510' in place of the PLC");
  const Node* modules = node.find("modules");
  return std::make_shared<CardSetup>(modules != nullptr ? parse_number(*modules, module_counts)
                                                        : 1);
}

void require_card(const steps::StepText& text) {
  const auto& devices = text.scope.setup.devices;
  if (devices.empty() || devices.front()->name() != "card")
    text.argument.refuse("there is no card", "write 'device: c1510' in place of the PLC");
}

// The host's side of the handshake: what it waits for in the card's flags, and then sets in its
// own.
struct Stage {
  Byte awaited;
  Byte set;
};
constexpr Stage handshake[] = {
    {0, flag::valid}, {flag::acknowledged, 0}, {flag::valid, flag::acknowledged}, {0, 0}};
constexpr std::size_t stages_of_reset = 2;

// Goes on from `stage`, and gives the answer once it is there.
std::optional<Bytes> call(CardDevice& card, ByteView request, std::size_t& stage, Time now) {
  const bool is_reset = Card::is_reset(request);
  for (; stage < (is_reset ? stages_of_reset : std::size(handshake)); ++stage) {
    if (card.ram()[at::card_flags] != handshake[stage].awaited) return std::nullopt;
    for (std::size_t i = 0; stage == 0 && i < request.size(); ++i)
      card.store(at::request + i, request[i], now);
    card.store(at::host_flags, handshake[stage].set, now);
  }
  if (card.ram()[at::answer] == 0) return std::nullopt;
  return card.ram().message_at(at::answer);
}

steps::Action parse_call(const steps::StepText& text) {
  require_card(text);
  const Bytes request = parse_bytes(text.argument, text.records());
  if (request.size() < 2 || request.size() > longest_request)
    text.argument.refuse("a request has 2 to 255 bytes",
                         "begin with its length and its function, such as 02 01");
  if (request.front() != request.size())
    text.argument.refuse("a request begins with its length",
                         fmt::format("that is {:02X} here", request.size()));
  const Node* answer = text.option("answer");
  if (answer == nullptr)
    text.argument.refuse("this call has no answer to compare",
                         "add for example 'answer: 04 02 FE AF'");
  return
      [request, expected = Pattern::parse(*answer, text.records())](steps::StepContext& context) {
        CardDevice& card = *context.bench.find<CardDevice>();
        if (context.first) context.progress = std::size_t{0};
        auto& stage = std::any_cast<std::size_t&>(context.progress);
        const std::optional<Bytes> actual = call(card, request, stage, context.now());
        if (!actual && context.expired())
          throw Failure{"the card did not answer " + context.within()};
        if (actual && !expected.matches(*actual))
          throw expected.mismatch("the card gave another answer", *actual);
        return actual.has_value();
      };
}

steps::Action parse_update(const steps::StepText& text) {
  require_card(text);
  return [number = parse_number(text.argument, image_numbers)](steps::StepContext& context) {
    CardDevice& card = *context.bench.find<CardDevice>();
    const auto request = [&](bool on) {
      const Byte others = card.ram()[at::request_mask] & ~(1 << (number - 1));
      card.store(at::request_mask, low_byte(others | (on ? 1 << (number - 1) : 0)), context.now());
    };
    if (context.first) {
      if (!card.images().is_set_up(number - 1))
        throw Failure{fmt::format("image {} is not set up", number)};
      request(false);
      request(true);
    }
    const bool is_ready = (card.ram()[at::ready_mask] >> (number - 1) & 1) != 0;
    if (is_ready) request(false);
    if (is_ready || !context.expired()) return is_ready;
    throw Failure{fmt::format("image {} did not become ready {}", number, context.within()),
                  {fmt::format("the card's errors at FFAH are {:02X}H", card.ram()[at::errors])}};
  };
}

steps::Action parse_card(const steps::StepText& text) {
  text.argument.as_choice("what to do with the card", {"power-cycle"});
  require_card(text);
  return [](steps::StepContext& context) {
    context.bench.note("card: power off and on");
    context.bench.find<CardDevice>()->power_cycle(context.now());
    return true;
  };
}

}  // namespace

DeviceKind kind() {
  constexpr unsigned plays_host = steps::waits | steps::speaks_for_pc;
  return {.name = "c1510",
          .description = "the C1510",
          .keys = {{"modules", shape::number(module_counts), "How many are on the ring."}},
          .read = read,
          .steps = {{"card.call",
                     parse_call,
                     plays_host | steps::tests,
                     shape::bytes(),
                     "Calls a function of the card, and compares its answer.",
                     {{"answer", Pattern::shape(), "With its length and function.", true}}},
                    {"card.update", parse_update, plays_host, shape::number(image_numbers),
                     "Has this image updated once, and waits until it is ready."},
                    {"card", parse_card, 0, shape::words({"power-cycle"}),
                     "Does this to the C1510: power-cycle."}},
          .works_alone = true};
}

}  // namespace si2emu::devices::c1510
