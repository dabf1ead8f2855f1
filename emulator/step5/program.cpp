#include "emulator/step5/program.hpp"

#include <algorithm>
#include <filesystem>
#include <set>

#include "base/encoding.hpp"
#include "emulator/step5/integrated.hpp"
#include "emulator/step5/program_checks.hpp"
#include "emulator/step5/s5d.hpp"

namespace si2emu::step5 {
namespace {

namespace fs = std::filesystem;
using plc::BlockId;
using plc::BlockType;

constexpr std::size_t errors_shown = 10;

bool has_ending(const ProgramFile& file, std::string_view ending) {
  return to_upper(file.path).ends_with(ending);
}

void read_symbols(const ProgramFile& file, SymbolTable& symbols) {
  symbols.read(*make_source(file.path, file.content.substr(0, file.content.find('\x1A'))));
}

// The symbols of PLANT@ST.S5D are in PLANT@Z0.SEQ, in whatever letter case the copy has left them.
void read_symbols_beside(const ProgramFile& file, SymbolTable& symbols) {
  if (!has_ending(file, "ST.S5D")) return;
  const fs::path path = fs::absolute(file.path);
  std::string wanted = to_upper(path.filename().string());
  wanted.replace(wanted.size() - 6, 6, "Z0.SEQ");
  std::error_code ignored;
  for (const fs::directory_entry& entry : fs::directory_iterator(path.parent_path(), ignored)) {
    if (to_upper(entry.path().filename().string()) == wanted && entry.is_regular_file()) {
      read_symbols({entry.path(), read_file(entry.path())}, symbols);
    }
  }
}

// A file of AWL, read in each language that it may be in.
struct Readings {
  SourcePtr source;
  std::map<Language, Assembly> assemblies;

  std::optional<Language> evident_language() const {
    if (assemblies.size() == 1) return assemblies.begin()->first;
    const std::size_t german = assemblies.at(Language::german).errors.size();
    const std::size_t english = assemblies.at(Language::english).errors.size();
    if (german == english) return std::nullopt;
    return german < english ? Language::german : Language::english;
  }

  // `SE T` and `L KC` are valid in both languages, and mean different things.
  Assembly choose(std::optional<Language> of_other_files) {
    const std::optional<Language> language =
        evident_language() ? evident_language() : of_other_files;
    Assembly& chosen = assemblies.at(language.value_or(Language::german));
    if (!chosen.errors.empty()) {
      chosen.errors.resize(std::min(chosen.errors.size(), errors_shown));
      throw InputError(std::move(chosen.errors));
    }
    if (!language && !std::ranges::equal(chosen.blocks, assemblies.at(Language::english).blocks, {},
                                         &Block::body, &Block::body)) {
      throw InputError(
          Span{source},
          "this AWL is valid in German and in English, but means something else in each",
          "name the language: --language, or 'language' under 'plc'");
    }
    return std::move(chosen);
  }
};

void add_blocks(Program& program, std::vector<Block> blocks) {
  for (Block& block : blocks) {
    if (block.id == plc::data_block(0)) continue;
    if (std::ranges::find(program.blocks, block.id, &Block::id) != program.blocks.end()) {
      throw InputError(block.span, block.id.name() + " is in the program twice");
    }
    program.blocks.push_back(std::move(block));
  }
}

}  // namespace

bool ProgramFile::is_binary() const {
  return has_ending(*this, ".S5D") || !decode_text_file(content);
}

bool is_loadable(const Block& block) {
  return (!block.is_native() || block.id.type == BlockType::db) && block.id != watchdog_trigger &&
         block.id != pid_controller && find_integrated(block.id) == nullptr;
}

Program Program::load(const std::vector<ProgramFile>& files, std::optional<Language> language) {
  Program program;
  std::vector<Readings> texts;
  for (const ProgramFile& file : files) {
    if (has_ending(file, ".SEQ")) {
      read_symbols(file, program.symbols);
    } else if (file.is_binary()) {
      add_blocks(program, read_s5d(file.path, bytes_of(file.content)));
      read_symbols_beside(file, program.symbols);
    } else {
      texts.push_back({make_source(file.path, file.content)});
    }
  }
  std::set<Language> evident;
  for (Readings& text : texts) {
    for (const Language candidate : {Language::german, Language::english}) {
      if (candidate == language.value_or(candidate))
        text.assemblies[candidate] = assemble(text.source, candidate, program.symbols);
    }
    if (text.evident_language()) evident.insert(*text.evident_language());
  }
  if (evident.size() == 1) language = *evident.begin();
  for (Readings& text : texts) {
    Assembly assembly = text.choose(language);
    add_blocks(program, std::move(assembly.blocks));
    std::ranges::move(assembly.warnings, std::back_inserter(program.warnings));
    for (const auto& [name, symbol] : assembly.symbols.all()) {
      if (program.symbols.named(name) == nullptr) program.symbols.add(symbol);
    }
  }
  program.language = language.value_or(Language::german);
  match_parameters(program);
  find_warnings(program);
  return program;
}

}  // namespace si2emu::step5
