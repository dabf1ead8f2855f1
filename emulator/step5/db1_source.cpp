#include "emulator/step5/db1_source.hpp"

#include <algorithm>

#include "base/encoding.hpp"
#include "emulator/step5/awl_line.hpp"
#include "emulator/step5/s5d.hpp"

namespace si2emu::step5 {
namespace {

constexpr plc::BlockId db1 = plc::data_block(1);

[[noreturn]] void refuse_without_db1(const std::string& path) {
  throw InputError(escape_controls(path) + " is a program without DB1",
                   "a PLC with this program runs with the factory DB1");
}

bool starts_block(const AwlLine& line) {
  return line.kind == AwlLine::Kind::block_start || line.kind == AwlLine::Kind::page_head;
}

// DB1 as free text may have a line that begins like a block, such as `OB13 100`. But it has no rows
// and no statements.
bool is_row_or_end(const AwlLine& line) {
  const std::string text = to_upper(without_spaces(line.text));
  return line.kind == AwlLine::Kind::content &&
         (text.starts_with("BE") || (text.starts_with('K') && text.find('=') == 2));
}

// All else is blanked, so that messages can still name the line.
SourcePtr only_db1_of(const SourcePtr& source, const AwlText& text) {
  std::string kept = source->text;
  std::ranges::replace_if(kept, [](char c) { return c != '\n'; }, ' ');
  bool in_db1 = false;
  bool has_db1 = false;
  for (const AwlLine& line : text.lines()) {
    if (starts_block(line)) in_db1 = line.block == db1;
    has_db1 = has_db1 || in_db1;
    const Span span = text.span_of(line);
    if (in_db1) kept.replace(span.offset, span.length, line.whole);
  }
  if (!has_db1) refuse_without_db1(source->name);
  return std::make_shared<const Source>(source->name, std::move(kept));
}

}  // namespace

SourcePtr db1_source(const ProgramFile& file) {
  if (to_upper(file.path).ends_with(".S5D")) {
    const std::vector<Block> blocks = read_s5d(file.path, bytes_of(file.content));
    const auto found = std::ranges::find(blocks, db1, &Block::id);
    if (found == blocks.end()) refuse_without_db1(file.path);
    return std::make_shared<const Source>("DB1 of " + file.path,
                                          latin1_to_utf8(chars_of(found->body)));
  }
  SourcePtr source = make_source(file.path == "-" ? "<stdin>" : file.path, file.content);
  std::optional<AwlText> text;
  try {
    text.emplace(source);
  } catch (const InputError&) {
    if (to_upper(file.path).ends_with(".AWL")) throw;
    return source;  // What begins a comment in AWL may be part of a printer's header here.
  }
  const auto is_other_block = [](const AwlLine& line) {
    return starts_block(line) && line.block != db1;
  };
  const bool is_program = std::ranges::any_of(text->lines(), is_other_block) &&
                          std::ranges::any_of(text->lines(), is_row_or_end);
  return is_program ? only_db1_of(source, *text) : source;
}

SourcePtr load_db1_source(const std::string& path) { return db1_source({path, read_file(path)}); }

}  // namespace si2emu::step5
