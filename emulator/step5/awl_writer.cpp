#include "emulator/step5/awl_writer.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "emulator/step5/function_block.hpp"
#include "emulator/step5/program.hpp"

namespace si2emu::step5 {
namespace {

bool is_printable(ByteView bytes) {
  return std::ranges::all_of(bytes, [](Byte c) { return c >= ' ' && c < 0x7F && c != '\''; });
}

// Six or more printable characters in a row are taken for text.
std::string list_data(ByteView body, Language language) {
  constexpr std::size_t row_size = 24;
  std::string text;
  for (std::size_t at = 0; at + 1 < body.size();) {
    std::size_t size = 0;
    while (size < row_size && at + size + 1 < body.size() &&
           is_printable(body.subspan(at + size, 2)))
      size += 2;
    const bool is_text = size >= 6 || (size > 0 && text.ends_with("';\n"));
    text += is_text ? fmt::format("{:4}: {} ='{}';\n", at / 2,
                                  prefixes_of(Operand::characters, language),
                                  chars_of(body.subspan(at, size)))
                    : fmt::format("{:4}: KH = {:04X};\n", at / 2, word_at(body, at));
    at += is_text ? size : 2;
  }
  return text;
}

std::string list_code(const Block& block, std::span<const Block> program, ListingStyle style) {
  std::string text;
  auto title = block.titles.begin();
  int segment = 1;
  for (const Row& row : rows_of(block, program, style.language)) {
    for (; title != block.titles.end() && title->first <= row.offset; ++title) {
      text +=
          fmt::format("{} {}  {}\n", style.language == Language::german ? "NETZWERK" : "SEGMENT",
                      segment, replace_all(escape_controls(title->second), "/*", "/ *"));
    }
    if (style.with_offsets) text += fmt::format("{:04X} ", row.offset);
    const std::string remark = remark_on(row, block, style.symbols);
    text += remark.empty() ? fmt::format("{:4} :{}\n", row.label, row.text)
                           : fmt::format("{:4} :{:16}  ; {}\n", row.label, row.text,
                                         replace_all(remark, "/*", "/ *"));
    if (row.text == "***") ++segment;
  }
  return text;
}

}  // namespace

std::string list_block(const Block& block, std::span<const Block> program, ListingStyle style) {
  std::string text = fmt::format("{} {}\n", type_name(block.id.type), block.id.number);
  if (block.flags != Block::usual_flags(block.id.type))
    text += "###PG:" + without_spaces(to_hex(block.flags)) + "\n";
  return text + (block.id.type == plc::BlockType::db ? list_data(block.body, style.language)
                                                     : list_code(block, program, style));
}

std::string list_directory(std::span<const Block> blocks, const SymbolTable* symbols) {
  std::string text;
  for (const Block& block : blocks) {
    const auto head =
        block.id.type == plc::BlockType::fb ? FunctionHead::decode(block.body) : std::nullopt;
    const Symbol* symbol = symbols != nullptr ? symbols->of(block.id.name()) : nullptr;
    text += trim(fmt::format(
        "; {:6}{:5} words  {:9}{}{}", block.id.name(), block.body.size() / 2,
        head ? to_dotted_text(bytes_of(head->name)) : "",
        is_loadable(block) ? "" : "(not loaded: a stub, or machine code) ",
        symbol != nullptr ? escape_controls("-" + symbol->name + "  " + symbol->remark) : ""));
    text += "\n";
  }
  return text;
}

}  // namespace si2emu::step5
