#include "drivers/as511/functions.hpp"

#include <algorithm>

#include "drivers/as511/frame.hpp"

namespace si2emu::drivers::as511 {
namespace {

constexpr std::size_t memory_size = 0x10000;
constexpr std::size_t header_size = 10;
constexpr std::size_t list_size = 0x200;

// System data words, and the bits in the high byte of the first.
enum SystemWord {
  control_bits = 5,
  mode = 6,
  block_stack = 128,
  block_stack_end = 202,
  interrupt_stack = 203,
  stack_pointer = 207
};
constexpr std::size_t interrupt_stack_words = 12;
constexpr Byte stop_bit = 0x80;     // STOZUS
constexpr Byte restart_bit = 0x20;  // NEUSTA

Word address_of(SystemWord word, const Session& session) {
  return session.plc.layout().system_data + 2 * word;
}
BlockKey key_in(ByteView parameters) { return {parameters[0], parameters[1]}; }

Outcome failure(const std::string& job, const char* cause) {
  return {job + ": " + cause, {reply::failed}};
}

Bytes data_reply(Bytes head, ByteView rest = {}) {
  head.insert(head.begin(), reply::data);
  append(head, rest);
  return head;
}

Bytes words(std::initializer_list<std::size_t> values) {
  Bytes bytes;
  for (const std::size_t value : values) append_word(bytes, value);
  return bytes;
}

// Memory

Outcome read_memory(Session& session, ByteView parameters) {
  const Word first = word_at(parameters, 0);
  const Word last = word_at(parameters, 2);
  if (last < first) return failure("read", "the last address is below the first");
  const std::size_t size = last - first + 1;
  return {"read " + session.plc.name_of(first, size),
          data_reply(Bytes(4), session.plc.read(first, size))};
}

// There is no function for start and stop: a programmer writes the mode's bits.
Outcome write_memory(Session& session, ByteView parameters) {
  const Word first = word_at(parameters, 0);
  const ByteView data = parameters.subspan(2);
  std::string meaning = "write " + session.plc.name_of(first, data.size());
  if (first + data.size() > memory_size)
    return failure(meaning, "it reaches past the end of memory");
  session.plc.write(first, data);
  if (const std::size_t at = address_of(mode, session) - first;
      at < data.size() && (data[at] & (stop_bit | restart_bit)) != 0) {
    const bool stops = (data[at] & stop_bit) != 0;
    session.request = stops ? ModeRequest::stop : ModeRequest::start;
    meaning += stops ? ": stop" : ": start";
  }
  return {meaning};
}

Outcome system_parameters(Session& session, ByteView /*parameters*/) {
  constexpr Word firmware_release = 1;
  constexpr Word family_100u = 1;
  const MemoryLayout at = session.plc.layout();
  Bytes fields = words({0, 0, at.inputs, at.outputs, at.flags, at.timers, at.counters,
                        at.system_data, firmware_release, at.ram_end, 0,
                        // The lists of DB, SB, PB, FB, OB, FX and DX, and all of them together.
                        list_size, list_size, list_size, list_size, list_size, 0, 0, 5 * list_size,
                        family_100u, header_size});
  fields.resize(50);
  return {"system parameters", data_reply(fields)};
}

Outcome memory_usage(Session& session, ByteView /*parameters*/) {
  const MemoryLayout at = session.plc.layout();
  return {"memory usage", data_reply(words({at.ram_start, at.first_free}))};
}

Outcome overall_reset(Session& session, ByteView /*parameters*/) {
  session.request = ModeRequest::overall_reset;
  return {"overall reset"};
}

Outcome read_block_stack(Session& session, ByteView /*parameters*/) {
  const Word start = address_of(block_stack, session);
  const Word end = std::clamp(word_at(session.plc.read(address_of(stack_pointer, session), 2), 0),
                              start, address_of(block_stack_end, session));
  return {"block stack", data_reply(session.plc.read(start, end - start))};
}

Outcome read_interrupt_stack(Session& session, ByteView /*parameters*/) {
  // As on the S5-115U: SD5-7, a filler, and then SD214 down to SD203.
  Bytes stack = session.plc.read(address_of(control_bits, session), 6);
  append_word(stack, 0);
  const Bytes saved =
      session.plc.read(address_of(interrupt_stack, session), 2 * interrupt_stack_words);
  for (std::size_t word = interrupt_stack_words; word-- > 0;)
    append_word(stack, word_at(saved, 2 * word));
  return {"interrupt stack", data_reply(stack)};
}

// Blocks

Outcome block_info(Session& session, ByteView parameters) {
  const std::string job = "look up " + session.plc.name_of(key_in(parameters));
  const Word body = session.plc.block_address(key_in(parameters));
  if (body < header_size) return failure(job, "it does not exist");
  return {job, data_reply(words({body}), session.plc.read(body - header_size, header_size))};
}

Outcome read_block(Session& session, ByteView parameters) {
  const std::string job = "read the block " + session.plc.name_of(key_in(parameters));
  const Word body = session.plc.block_address(key_in(parameters));
  if (body < header_size) return failure(job, "it does not exist");
  const std::size_t size = 2 * word_at(session.plc.read(body - 2, 2), 0);
  return {job, data_reply(session.plc.read(body - header_size, size))};
}

Outcome announce_block(Session& session, ByteView parameters) {
  session.incoming_block = key_in(parameters);
  return {
      "write the block " + session.plc.name_of(session.incoming_block), {reply::send_block}, false};
}

Outcome delete_block(Session& session, ByteView parameters) {
  const std::string job = "delete " + session.plc.name_of(key_in(parameters));
  const Word body = session.plc.block_address(key_in(parameters));
  if (body == 0) return failure(job, "it does not exist");
  if (body < session.plc.layout().ram_start) return failure(job, "it is part of the firmware");
  session.plc.delete_block(key_in(parameters));
  return {job};
}

Outcome directory(Session& session, ByteView parameters) {
  const Word list = session.plc.block_list(parameters[0]);
  if (list == 0) return failure("directory", "there is no such type of block");
  const std::string first = session.plc.name_of(BlockKey{parameters[0], 0});
  return {"directory of " + first + "-255", data_reply(session.plc.read(list, list_size))};
}

Outcome compress(Session& session, ByteView /*parameters*/) {
  session.plc.compress();
  return {"compress"};
}

// Status of variables. An item is a kind and an address.

std::size_t size_of_variable(ByteView item) { return item[0] >= 0x33 ? 2 : 1; }

Outcome arm_status(Session& session, ByteView parameters) {
  const ByteView items = parameters.subspan(item_prefix);
  if (items.size() % item_size != 0) return failure("status of variables", "the list is malformed");
  session.variables = to_bytes(items);
  session.shown_block.reset();
  constexpr std::size_t most_named = 16;
  std::string meaning = "status of";
  for (std::size_t at = 0; at < std::min(items.size(), most_named * item_size); at += item_size) {
    meaning += (at == 0 ? " " : ", ") +
               session.plc.name_of(word_at(items, at + 1), size_of_variable(items.subspan(at)));
  }
  return {meaning, {reply::armed}, false};
}

// Status of a block. There is an item for each statement, and the last two kinds have no address.

enum ItemKind : Byte {
  input_item = 0x30,
  counter_item = 0x33,
  bare_item = 0x35,
  accumulators_item = 0x36
};

Outcome arm_block_status(Session& session, ByteView parameters) {
  const ShownBlock shown{key_in(parameters.subspan(4)), word_at(parameters, 0) / 2U};
  const std::string job = "status of " + session.plc.name_of(shown.key);
  if (session.plc.block_address(shown.key) == 0) return failure(job, "it does not exist");
  Bytes kinds;
  for (ByteView item = parameters.subspan(item_prefix); !item.empty();) {
    const std::size_t size = item[0] >= bare_item ? 1 : item_size;
    if (item[0] < input_item || item[0] > accumulators_item || item.size() < size)
      return failure(job, "the list is malformed");
    kinds.push_back(item[0]);
    item = item.subspan(size);
  }
  session.variables = std::move(kinds);
  session.shown_block = shown;
  session.plc.block_status(shown.key, shown.first_word);
  return {job, {reply::armed}, false};
}

void add_record(Bytes& records, Byte kind, const StatementStatus& status) {
  constexpr Byte rlo_bit = 0x02;
  append_word(records, status.address);
  records.push_back(status.rlo ? rlo_bit : 0);
  records.push_back(kind < counter_item ? low_byte(status.cell) : 0);
  if (kind == accumulators_item) {
    append(records, words({status.accu1, status.accu2}));
  } else if (kind >= counter_item && kind != bare_item) {
    append_word(records, status.cell);
  }
}

Outcome poll_status(Session& session, ByteView /*parameters*/) {
  if (!session.variables) return failure("poll the status", "no variables were named");
  Bytes records = data_reply({session.plc.is_running() ? Byte{0xFF} : Byte{0}, 0});
  if (session.shown_block) {
    BlockStatus statements =
        session.plc.block_status(session.shown_block->key, session.shown_block->first_word);
    statements.resize(session.variables->size());
    for (std::size_t i = 0; i < statements.size(); ++i)
      add_record(records, (*session.variables)[i], statements[i].value_or(StatementStatus{}));
    return {"poll the status", records, false};
  }
  for (ByteView item = *session.variables; !item.empty(); item = item.subspan(item_size)) {
    const std::size_t size = size_of_variable(item);
    Bytes value = session.plc.read(word_at(item, 1), size);
    value.resize(size);
    records.resize(records.size() + 2 + size);  // Status bytes, whose meaning is unknown.
    append(records, value);
  }
  return {"poll the status", records, false};
}

Outcome end_status(Session& session, ByteView /*parameters*/) {
  session.variables.reset();
  return {"end the status"};
}

using enum Function::Trait;

// Table 1.3 says which the interfaces have.
constexpr Function functions[] = {
    {0x03, "write memory", 2, write_memory},
    {0x04, "read memory", 4, read_memory},
    {0x05, "write a block", 2, announce_block},
    {0x06, "read a block", 2, read_block},
    {0x07, "compress", 0, compress},
    {0x08, "write a block", 2, announce_block},
    {0x09, "delete a block", 2, delete_block},
    {0x0E, "single step", 0, nullptr, has_items},
    {0x10, "single step", 0, nullptr, has_items},
    {0x11, "overall reset", 0, overall_reset, only_in_stop},
    {0x13, "force outputs", 0},
    {0x14, "status of variables", item_prefix, arm_status, has_items},
    {0x15, "status of a block", item_prefix, arm_block_status, only_on_si1 | has_items},
    {0x16, "single step", 0},
    {0x17, "force outputs", 0},
    {0x18, "system parameters", 0, system_parameters},
    {0x19, "memory usage", 0, memory_usage, only_on_si1},
    {0x1A, "block info", 2, block_info},
    {0x1B, "directory", 1, directory},
    {0x1C, "block stack", 0, read_block_stack, only_on_si1 | only_in_stop},
    {0x1D, "interrupt stack", 0, read_interrupt_stack, only_in_stop},
    {0x1E, "change of mode", 0},
    {0x80, "poll the status", 0, poll_status, is_short},
    {0x81, "end the status", 0, end_status, is_short},
};

}  // namespace

const Function* find_function(Byte code) {
  const auto* found = std::ranges::find(functions, code, &Function::code);
  return found == std::end(functions) ? nullptr : found;
}

std::string refusal_of(const Function& function, Interface interface, const PlcAccess& plc) {
  const bool needs_si1 = (function.traits & only_on_si1) != 0;
  if (needs_si1 && interface != Interface::si1) return "only SI1 has it";
  if (function.run == nullptr) return "an S5-95U does not have it";
  return (function.traits & only_in_stop) != 0 && plc.is_running() ? "the PLC is in RUN" : "";
}

bool announces_too_much(const Function& function, ByteView parameters, const PlcAccess& plc) {
  if (function.run != announce_block || parameters.size() < 4) return false;
  const MemoryLayout at = plc.layout();
  return at.first_free + 2 * word_at(parameters, 2) >= at.ram_end;
}

Outcome take_block(Session& session, ByteView payload) {
  const std::string job = "the block " + session.plc.name_of(session.incoming_block);
  const ByteView block = payload.subspan(payload.empty() ? 0 : 1);
  if (block.size() < header_size || word_at(block, 0) != 0x7070 ||
      2U * word_at(block, 8) != block.size()) {
    return failure(job, "its header does not fit it");
  }
  if (!session.plc.store_block(session.incoming_block, block))
    return failure(job, "there is no room for it");
  return {job};
}

}  // namespace si2emu::drivers::as511
