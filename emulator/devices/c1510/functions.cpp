#include <fmt/core.h>

#include "emulator/devices/c1510/card.hpp"

namespace si2emu::devices::c1510 {
namespace {

constexpr Byte good = 0x00;
constexpr Byte bad = 0x01;
constexpr Byte blocked = 0x09;
constexpr Byte unknown_function = 0xFF;

Bytes framed(Byte function, ByteView arguments) {
  Bytes answer{low_byte(arguments.size() + 2), function};
  append(answer, arguments);
  return answer;
}

}  // namespace

struct Card::Function {
  Byte number;
  Byte length;  // 0 if the function judges it.
  std::string_view name;
  Bytes (Card::*run)(ByteView);
  bool needs_quiet_ring = false;
  Bytes fixed_answer;  // Where there is no `run`.
};

bool Card::is_reset(ByteView request) {
  return request.size() == 2 && request[0] == 2 && request[1] == 0x09;
}

const Card::Function* Card::find_function(ByteView request) {
  static const Function all[] = {{0x01, 2, "reset the ring", &Card::reset_ring},
                                 {0x02, 2, "code word", nullptr, false, {0xFE, 0xAF}},
                                 {0x03, 2, "firmware version", nullptr, false, {0x01, 0x00}},
                                 {0x05, 4, "test the light", &Card::test_light, true},
                                 {0x06, 2, "count the modules", &Card::count_modules, true},
                                 {0x07, 2, "test the addresses", &Card::test_addresses, true},
                                 {0x08, 2, "send continuously", &Card::send_continuously},
                                 {0x0A, 2, "find a break", &Card::find_break, true},
                                 {0x0B, 9, "make a free image", &Card::make_free_image},
                                 {0x0C, 2, "forget all images", &Card::forget_images},
                                 {0x0F, 7, "enable interrupts", &Card::enable_interrupts},
                                 {0x10, 0, "load a descriptor list", &Card::load_list},
                                 {0x12, 4, "start or stop a cyclic image", &Card::run_cyclically}};
  for (const Function& function : all) {
    if (function.number == request[1] && (function.length == 0 || function.length == request[0]))
      return &function;
  }
  return nullptr;
}

std::pair<Bytes, std::string_view> Card::answer_to(ByteView request) {
  const Function* function = find_function(request);
  if (function == nullptr)
    return {framed(unknown_function, request.subspan(1, 1)),
            "no such function, or not of this length"};
  if (function->needs_quiet_ring && sends_continuously_)
    return {framed(function->number, Bytes{blocked, 0}), "refused while sending continuously"};
  const Bytes arguments =
      function->run != nullptr ? (this->*function->run)(request) : function->fixed_answer;
  return {framed(function->number, arguments), function->name};
}

// A failure begins with the number of the function that would have found it.
Bytes Card::reset_ring(ByteView /*request*/) {
  sends_continuously_ = false;
  if (ring_.is_open()) return {0x0A, bad, ring_.place_of_break()};
  if (ring_.is_noisy) return {0x01, 0x01, 0};
  if (ring_.refuses_addresses) return {0x01, 0x02, 0};
  ring_.give_addresses();
  if (const std::optional<Byte> place = ring_.first_wrong_address()) return {0x07, bad, *place};
  const std::optional<Byte> place = ring_.first_light_error();
  if (!place || light::is_weak(ring_.light_error_at(*place))) {
    errors_ = 0;
    ram_.store(at::errors, 0);
  }
  if (place)
    return {0x05, ring_.light_error_at(*place),
            ring_.light_error_at(*place) == light::fails_at_full ? Byte{0} : *place};
  return {good, 0, low_byte(ring_.modules.size())};
}

Bytes Card::test_light(ByteView request) {
  if (!ring_.carries_telegrams()) return {light::fails_at_full, 0};
  const Byte place = request[2] == 0 ? ring_.first_light_error().value_or(0) : request[3];
  // A module that is not there cannot dim.
  constexpr Byte cannot_dim = 3;
  const Byte error = place > ring_.modules.size() ? cannot_dim : ring_.light_error_at(place);
  return {error, error == good || error == light::fails_at_full ? Byte{0} : place};
}

Bytes Card::count_modules(ByteView /*request*/) {
  if (!ring_.carries_telegrams()) return {bad, 0};
  return {good, low_byte(ring_.modules.size())};
}

Bytes Card::test_addresses(ByteView /*request*/) {
  const std::optional<Byte> place =
      ring_.carries_telegrams() ? ring_.first_wrong_address() : Byte{1};
  return {place ? bad : good, place.value_or(0)};
}

Bytes Card::send_continuously(ByteView /*request*/) {
  sends_continuously_ = true;
  return {0x01};
}

Bytes Card::find_break(ByteView /*request*/) {
  if (ring_.is_open()) return {bad, ring_.place_of_break()};
  return {good, low_byte(ring_.modules.size())};
}

Bytes Card::make_free_image(ByteView request) {
  const std::size_t index = request[3] - std::size_t{1};
  Images::Image image{.free_telegrams = request[4],
                      .outputs_at = make_word(request[6], request[5]),
                      .inputs_at = make_word(request[8], request[7])};
  const std::size_t end =
      std::max(image.outputs_at, image.inputs_at) + image.size() * Images::free_telegram_size;
  if (request[2] != 0 || index >= Images::count || image.size() == 0 || end > at::end_of_data)
    return {bad};
  set_up(index, std::move(image));
  return {good};
}

Bytes Card::forget_images(ByteView /*request*/) {
  images_.forget_all();
  loader_ = {};
  return {};
}

Bytes Card::enable_interrupts(ByteView request) {
  const Byte mask = request[2] & 0x0F;
  interrupts_.enable(mask, request.subspan(3));
  return {mask};
}

Bytes Card::load_list(ByteView request) {
  const ListLoader::Result result = loader_.add(request);
  if (std::optional<ListLoader::Whole> whole = loader_.take_whole())
    set_up(whole->index, {std::move(whole->list)});
  return {request.size() > 3 ? request[3] : Byte{0}, static_cast<Byte>(result)};
}

Bytes Card::run_cyclically(ByteView request) {
  const std::size_t index = request[3] - std::size_t{1};
  if (request[2] > 1 || index >= Images::count || !images_.is_set_up(index)) return {bad};
  images_.set_cyclic(index, request[2] == 1);
  return {good};
}

void Card::set_up(std::size_t index, Images::Image image) {
  if (images_.is_set_up(index))
    narrate_(fmt::format("image {} is set up again, but the manual asks for function 0CH first",
                         index + 1),
             true);
  images_.set_up(index, std::move(image));
}

}  // namespace si2emu::devices::c1510
