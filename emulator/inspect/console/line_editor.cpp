#include "emulator/inspect/console/line_editor.hpp"

#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <clocale>
#include <cstdlib>
#include <cwchar>
#include <filesystem>

#include <fmt/core.h>
#include <histedit.h>

#include "base/encoding.hpp"
#include "emulator/inspect/api/command.hpp"

namespace si2emu::inspect {
namespace {

constexpr std::string_view prompt = "plc> ";
constexpr int history_size = 1000;

std::string history_path() {
  const char* state = std::getenv("XDG_STATE_HOME");
  const char* home = std::getenv("HOME");
  if (state == nullptr && home == nullptr) return "";
  const auto folder = (state != nullptr ? std::filesystem::path(state)
                                        : std::filesystem::path(home) / ".local/state") /
                      "si2emu";
  std::error_code ignored;
  std::filesystem::create_directories(folder, ignored);
  return folder / "history";
}

}  // namespace

struct LineEditor::State {
  std::function<bool()> await_key;
  EditLine* editor = el_init("si2emu", stdin, stdout, stderr);
  History* lines = history_init();
  HistEvent event{};
  std::string file = history_path();
  bool is_editing = false;
  int columns = 0;

  static State& of(EditLine* editor) {
    void* state = nullptr;
    el_get(editor, EL_CLIENTDATA, &state);
    return *static_cast<State*>(state);
  }

  std::string_view before_cursor() const {
    const LineInfo* line = el_line(editor);
    return {line->buffer, line->cursor};
  }

  void follow_window() {
    winsize size{};
    ioctl(STDOUT_FILENO, TIOCGWINSZ, &size);
    if (columns != size.ws_col) el_resize(editor);
    columns = size.ws_col;
  }

  void print_above(std::string_view text) {
    if (is_editing) {
      const std::size_t row =
          (prompt.size() + count_code_points(before_cursor())) / (columns > 0 ? columns : 80);
      fmt::print("\r{}\x1B[J", row > 0 ? fmt::format("\x1B[{}A", row) : "");
    }
    std::fwrite(text.data(), 1, text.size(), stdout);
    if (is_editing) el_set(editor, EL_REFRESH);
    std::fflush(stdout);
  }

  static int read_key(EditLine* editor, wchar_t* key) {
    std::mbstate_t decoder{};
    for (char byte = 0; of(editor).await_key() && read(STDIN_FILENO, &byte, 1) == 1;) {
      of(editor).follow_window();
      const std::size_t result = std::mbrtowc(key, &byte, 1, &decoder);
      if (result == static_cast<std::size_t>(-1)) *key = static_cast<unsigned char>(byte);
      if (result != static_cast<std::size_t>(-2)) return 1;
    }
    return 0;
  }

  static unsigned char complete(EditLine* editor, int /*key*/) {
    const std::string typed(of(editor).before_cursor());
    const std::vector<std::string> matches = completions(typed);
    if (matches.empty()) return CC_ERROR;
    std::string common(matches.front().begin(),
                       std::ranges::mismatch(matches.front(), matches.back()).in1);
    const std::size_t word_length = typed.size() - (typed.rfind(' ') + 1);
    if (matches.size() > 1 && common.size() == word_length)
      of(editor).print_above(join(matches, "  ") + "\n");
    el_deletestr(editor, static_cast<int>(word_length));
    el_insertstr(editor, (matches.size() == 1 ? common + " " : common).c_str());
    return CC_REFRESH;
  }
};

LineEditor::LineEditor(std::function<bool()> await_key) {
  // With any other character set, libedit would refuse accents that the terminal can show.
  if (std::setlocale(LC_CTYPE, "") == nullptr || MB_CUR_MAX == 1)
    std::setlocale(LC_CTYPE, "C.UTF-8");
  state_ = std::make_unique<State>(State{std::move(await_key)});
  EditLine* editor = state_->editor;
  history(state_->lines, &state_->event, H_SETSIZE, history_size);
  history(state_->lines, &state_->event, H_SETUNIQUE, 1);
  history(state_->lines, &state_->event, H_LOAD, state_->file.c_str());
  el_set(editor, EL_CLIENTDATA, state_.get());
  el_set(editor, EL_EDITOR, "emacs");
  el_set(editor, EL_HIST, history, state_->lines);
  el_set(editor, EL_PROMPT, +[](EditLine* /*editor*/) { return prompt.data(); });
  el_set(editor, EL_GETCFN, &State::read_key);
  el_set(editor, EL_ADDFN, "complete", "Completes a command", &State::complete);
  el_set(editor, EL_BIND, "^I", "complete", nullptr);
  el_set(editor, EL_BIND, "^R", "em-inc-search-prev", nullptr);
  el_source(editor, nullptr);
}

LineEditor::~LineEditor() {
  history(state_->lines, &state_->event, H_SAVE, state_->file.c_str());
  el_end(state_->editor);
  history_end(state_->lines);
}

std::optional<std::string> LineEditor::read_line() {
  int length = 0;
  state_->follow_window();
  state_->is_editing = true;
  // libedit turns the terminal's echo off only once its prompt is out, and on again after the line.
  // What is typed in between would show twice.
  el_set(state_->editor, EL_PREP_TERM, 1);
  const char* typed = el_gets(state_->editor, &length);
  el_set(state_->editor, EL_PREP_TERM, 1);
  state_->is_editing = false;
  // Without its line feed, the line was broken off and not entered.
  if (typed == nullptr || !std::string_view(typed).ends_with('\n')) {
    print_above("\n");
    return std::nullopt;
  }
  std::string line(trim(typed));
  if (!line.empty()) history(state_->lines, &state_->event, H_ENTER, line.c_str());
  return line;
}

void LineEditor::print_above(std::string_view lines) { state_->print_above(lines); }

}  // namespace si2emu::inspect

#ifdef __SANITIZE_ADDRESS__
// libedit never frees the names of the functions that are added to it.
extern "C" [[gnu::visibility("default")]] const char* __lsan_default_suppressions() {
  return "leak:wcsdup";
}
#endif
