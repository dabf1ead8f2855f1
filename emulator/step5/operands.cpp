#include "emulator/step5/operands.hpp"

#include <array>

#include <fmt/core.h>

#include "base/bcd.hpp"
#include "base/text.hpp"
#include "emulator/plc/onboard.hpp"
#include "emulator/step5/counters.hpp"

namespace si2emu::step5 {
namespace {

namespace map = plc::map;
using enum Operand;

// Only an actual parameter can be of the wrong kind.
[[noreturn, gnu::noinline]] void misfit() {
  throw ProgramFault{ProgramFault::substitution, "the actual parameter does not fit the operation"};
}

bool is_bit(Operand operand) { return operand >= flag_bit && operand <= output_bit; }
bool is_byte(Operand operand) { return operand >= flag_byte && operand <= data_right; }
bool is_word(Operand operand) { return operand >= flag_word && operand <= system_word; }
bool is_bit_of_word(Operand operand) { return operand >= timer_bit; }

bool is_periphery(Operand operand) {
  return operand == peripheral_byte || operand == peripheral_word;
}

bool is_data(Operand operand) {
  return operand == data_word || operand == data_left || operand == data_right ||
         operand == data_bit;
}

// Where the operands of a kind are, if that is always the same.
struct Area {
  Word start = 0;
  Word step = 0;
};

constexpr auto areas = [] {
  std::array<Area, static_cast<std::size_t>(system_bit) + 1> table;
  const auto put = [&](std::initializer_list<Operand> kinds, Area area) {
    for (const Operand kind : kinds) table[static_cast<std::size_t>(kind)] = area;
  };
  put({flag_bit, flag_byte, flag_word}, {map::flags, 1});
  put({input_bit, input_byte, input_word}, {map::inputs, 1});
  put({output_bit, output_byte, output_word}, {map::outputs, 1});
  put({system_word, system_bit}, {map::system_data, 2});
  put({timer_bit}, {map::timers, 2});
  put({counter, counter_bit}, {map::counters, 2});
  return table;
}();

}  // namespace

void Operands::open(std::optional<Byte> data_block) {
  data_block_ = data_block;
  data_start_ = data_block ? blocks_.address(plc::data_block(*data_block)) : 0;
  data_words_ = data_block ? blocks_.body(plc::data_block(*data_block)).size() / 2 : 0;
}

[[gnu::noinline]] void Operands::missing_data_word(Byte number) const {
  throw ProgramFault{ProgramFault::transfer,
                     !data_block_       ? "no data block is open"
                     : data_start_ == 0 ? fmt::format("DB{} does not exist", *data_block_)
                                        : fmt::format("DB{} has {}, and so no DW{}", *data_block_,
                                                      count_of(data_words_, "word"), number)};
}

inline Word Operands::address_of(Reference reference) const {
  const Byte number = reference.number();
  const Area area = areas[static_cast<std::size_t>(reference.operand)];
  if (area.start != 0) return area.start + area.step * number;
  if (!is_data(reference.operand)) misfit();
  if (number >= data_words_) missing_data_word(number);
  return data_start_ + 2 * number + (reference.operand == data_right ? 1 : 0);
}

bool Operands::scan(Reference reference) const {
  if (is_bit(reference.operand))
    return (memory_[address_of(reference)] >> reference.bit() & 1) != 0;
  if (reference.operand == timer) return timers_.output(reference.number());
  if (reference.operand == counter) return load(reference) != 0;
  if (!is_bit_of_word(reference.operand)) misfit();
  return (memory_.word(address_of(reference)) >> reference.bit() & 1) != 0;
}

void Operands::look_at(Action action, Reference reference, drivers::StatementStatus& status) const {
  const Operand operand = reference.operand;
  if (is_data(operand) && reference.number() >= data_words_) return;
  if (is_bit(operand) || is_bit_of_word(operand)) {
    status.operand = scan(reference);
    status.cell =
        is_bit(operand) ? memory_[address_of(reference)] : memory_.word(address_of(reference));
  } else if (operand == timer || operand == counter) {
    const bool is_scan = action >= Action::and_bit && action <= Action::or_not;
    status.operand = is_scan ? Word{scan(reference)} : load(reference);
    status.cell =
        memory_.word((operand == timer ? map::timers : map::counters) + 2 * reference.number());
  } else if (is_byte(operand) || is_word(operand)) {
    const Word transferred = is_byte(operand) ? low_byte(status.accu1) : status.accu1;
    status.cell = action == Action::transfer ? transferred : load(reference);
    status.operand = status.cell;
  }
}

void Operands::assign(Reference reference, bool value) {
  const bool in_word = is_bit_of_word(reference.operand);
  if (!in_word && !is_bit(reference.operand)) misfit();
  Byte& byte = memory_[address_of(reference) + (in_word && reference.bit() < 8 ? 1 : 0)];
  const int mask = 1 << reference.bit() % 8;
  byte = value ? byte | mask : byte & ~mask;
}

Word Operands::load(Reference reference) const {
  const Operand operand = reference.operand;
  if (is_constant(operand) || operand == byte_constant) return reference.field;
  if (is_periphery(operand)) return load_periphery(reference);
  if (is_word(operand)) return memory_.word(address_of(reference));
  if (is_byte(operand)) return memory_[address_of(reference)];
  if (operand == timer) return timers_.value(reference.number());
  if (operand != counter) misfit();
  return counters::value(memory_.word(address_of(reference)));
}

Word Operands::load_bcd(Reference reference) const {
  if (reference.operand == timer) return timers_.value_as_bcd(reference.number());
  if (reference.operand != counter) misfit();
  return static_cast<Word>(to_bcd(load(reference)));
}

void Operands::transfer(Reference reference, Word value) {
  if (is_periphery(reference.operand)) return transfer_to_periphery(reference, value);
  if (is_word(reference.operand)) return memory_.set_word(address_of(reference), value);
  if (!is_byte(reference.operand)) misfit();
  memory_[address_of(reference)] = low_byte(value);
}

// There is no module beyond the process images.
Word Operands::load_periphery(Reference reference) const {
  const auto terminal = [this](std::size_t byte) {
    return byte < map::image_bytes ? memory_.terminals()[byte] : Byte{0};
  };
  const Byte first = terminal(reference.number());
  return reference.operand == peripheral_byte ? first
                                              : make_word(first, terminal(reference.number() + 1));
}

void Operands::transfer_to_periphery(Reference reference, Word value) {
  const Byte number = reference.number();
  if (number >= map::image_bytes) return;
  if (reference.operand == peripheral_byte) {
    memory_[map::outputs + number] = low_byte(value);
  } else if (!plc::is_on_analog_module(number)) {
    memory_.set_word(map::outputs + number, value);
  }
}

std::span<Byte> Operands::data(std::size_t words) const {
  if (data_words_ < words) missing_data_word(static_cast<Byte>(words - 1));
  return memory_.range(data_start_, 2 * words);
}

void Operands::operate(Action action, Reference reference, bool rlo, Word preset) {
  if (reference.operand == timer && action != Action::set)
    return timers_.apply(action, reference.number(), rlo, preset);
  if (reference.operand != counter || action == Action::pulse || action == Action::on_delay)
    misfit();
  // The formal operations serve both timers and counters.
  if (action == Action::extended_pulse) action = Action::set;
  if (action == Action::latching_delay) action = Action::count_up;
  if (action == Action::off_delay) action = Action::count_down;
  const Word address = address_of(reference);
  memory_.set_word(address, counters::apply(action, memory_.word(address), rlo, preset));
}

}  // namespace si2emu::step5
