#include "emulator/live/workplace.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "base/encoding.hpp"
#include "emulator/notation/files.hpp"

namespace si2emu::live {
namespace {

namespace fs = std::filesystem;
using Placeholders = std::map<std::string, std::string>;

constexpr std::size_t max_files = 10'000;
constexpr std::uintmax_t max_bytes_in_files = 1 << 30;

std::string filled(std::string text, const Placeholders& values) {
  for (const auto& [placeholder, value] : values)
    text = replace_all(std::move(text), placeholder, value);
  return text;
}

// As UTF-16 or UTF-32 has it.
std::string widened(std::string_view text, std::size_t width, bool is_high_byte_first) {
  std::string wide;
  while (!text.empty()) {
    const char32_t code = take_code_point(text);
    for (std::size_t i = 0; i < width; ++i)
      wide += static_cast<char>(code >> 8 * (is_high_byte_first ? width - 1 - i : i));
  }
  return wide;
}

// Only the placeholders change, so the encoding and the line ends stay.
std::string filled_file(std::string raw, const Placeholders& values) {
  const std::optional<std::string> text = decode_text_file(raw);
  if (!text) return raw;
  for (const auto& [placeholder, value] : values) {
    if (text->find(placeholder) == std::string::npos) continue;
    raw = replace_all(std::move(raw), placeholder, value);
    for (const std::size_t width : {4, 2}) {
      for (const bool is_high_byte_first : {false, true}) {
        const std::string wide = widened(placeholder, width, is_high_byte_first);
        const std::string wide_value = widened(value, width, is_high_byte_first);
        for (std::size_t at = raw.find(wide); at != std::string::npos;
             at = raw.find(wide, at + 1)) {
          if (at % width == 0) raw.replace(at, wide.size(), wide_value);
        }
      }
    }
  }
  return raw;
}

// A link is copied as what it leads to, so that nothing in the copy leads back to an original.
class Copier {
 public:
  Copier(const Node& entry, const Placeholders& values, const fs::path& tmp)
      : entry_(entry), values_(values), tmp_(tmp) {}

  void copy(const fs::path& from, const fs::path& to) {
    if (++files_ > max_files) entry_.refuse(fmt::format("this has more than {} files", max_files));
    if (fs::is_directory(from)) {
      if (fs::equivalent(from, tmp_)) return;
      fs::create_directory(to);
      for (const fs::directory_entry& inner : fs::directory_iterator(from))
        copy(inner, to / inner.path().filename());
      return;
    }
    if (!fs::is_regular_file(from))
      entry_.refuse(in_quotes(from.string()) + " is not an ordinary file");
    bytes_ += fs::file_size(from);
    if (bytes_ > max_bytes_in_files) entry_.refuse("this is larger than 1 GiB");
    if (fs::file_size(from) > max_file_size) {
      fs::copy_file(from, to);
    } else {
      guests::write_file(to, filled_file(read_file(from), values_));
    }
    fs::permissions(to, (fs::status(from).permissions() & fs::perms::all) | fs::perms::owner_write);
  }

 private:
  const Node& entry_;
  const Placeholders& values_;
  const fs::path& tmp_;
  std::size_t files_ = 0;
  std::uintmax_t bytes_ = 0;
};

}  // namespace

const guests::System* guest_system(const scenario::AppSetup& app) {
  if (app.system == scenario::AppSystem::native) return nullptr;
  return app.system == scenario::AppSystem::wine ? &guests::wine() : &guests::dosbox();
}

void Workplace::add_port(const std::string& line_key, const std::string& address) {
  // APP may work in another folder than we do.
  std::error_code ignored;
  const bool is_moved = scenario_.document.find("app") != nullptr && fs::exists(address, ignored);
  const std::string whole = is_moved ? fs::absolute(address).string() : address;
  addresses_["{" + line_key + "}"] = whole;
  environment.push_back("SI2EMU_" + to_upper(line_key) + "=" + whole);
}

Workplace::Values Workplace::values_for(const guests::System* system) const {
  Values values = addresses_;
  values["{tmp}"] =
      system != nullptr ? system->name_of_tmp(folder_->path()) : folder_->path().string();
  if (system == nullptr) return values;
  values["{port}"] = "COM1";
  values["{si1}"] = "COM2";
  return values;
}

std::vector<std::string> Workplace::fill_in(const steps::CommandLine& command,
                                            const guests::System* system) const {
  std::vector<std::string> words;
  for (const std::string& word : command.words) {
    // The program itself is started by this system.
    words.push_back(filled(word, values_for(words.empty() ? nullptr : system)));
    for (const bench::LineSetup& line : scenario_.setup.lines) {
      const std::string placeholder = "{" + line.key + "}";
      if (word.find(placeholder) != std::string::npos && !addresses_.contains(placeholder))
        throw InputError(scenario_.document.span, "this scenario has no port for " + placeholder,
                         "both ends of that line are emulated");
    }
  }
  return words;
}

fs::path Workplace::path_of(const Node& name) const {
  return scenario::folder_of(scenario_.document.span) / filled(name.text, values_for(nullptr));
}

void Workplace::copy_files() const {
  const Values values = values_for(guest_system(*scenario_.app));
  for (const Node& entry : scenario_.app->files) {
    try {
      const fs::path from = named_path(entry);
      Copier(entry, values, folder_->path())
          .copy(from, folder_->path() / scenario::name_of_copy(from));
    } catch (const fs::filesystem_error& error) {
      entry.refuse(fmt::format("cannot copy {}: {}", in_quotes(error.path1().string()),
                               error.code().message()));
    }
  }
}

ports::Command Workplace::command_for_app(guests::Launcher& launcher) const {
  const scenario::AppSetup& app = *scenario_.app;
  const guests::System* system = guest_system(app);
  const fs::path folder = app.folder ? path_of(*app.folder) : app.usual_folder;
  std::error_code ignored;
  if (app.folder && !fs::is_directory(folder, ignored))
    app.folder->refuse("there is no such folder");
  ports::Command command{fill_in(app.command, system), {}, folder};
  // A word may name a file where the command was written, and APP may work elsewhere.
  for (std::string& word : command.arguments) {
    const bool is_searched_for = &word == &command.arguments.front() && system == nullptr &&
                                 word.find('/') == std::string::npos;
    const bool is_for_guest = &word != &command.arguments.front() && system != nullptr;
    if (!is_searched_for && !is_for_guest &&
        app.may_name_program(&word - command.arguments.data()) &&
        !fs::exists(folder / word, ignored) &&
        fs::is_regular_file(app.command_folder / word, ignored))
      word = app.command_folder / word;
  }
  const Values values = values_for(system);
  command.environment.push_back("SI2EMU_TMP=" + values.at("{tmp}"));
  for (const std::string& entry : app.environment)
    command.environment.push_back(filled(entry, values));
  if (system != nullptr)
    command = launcher.command_for(*system, command, folder_->path(), app.folder.has_value());
  command.environment.insert(command.environment.begin(), environment.begin(), environment.end());
  return command;
}

ports::Command Workplace::command_for(const steps::CommandLine& command) const {
  ports::Command made{fill_in(command, nullptr), environment,
                      scenario::folder_of(scenario_.document.span)};
  made.environment.push_back("SI2EMU_TMP=" + folder_->path().string());
  return made;
}

}  // namespace si2emu::live
