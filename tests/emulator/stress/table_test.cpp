// The expected values are the tables in the manual. Each cell is reached through the whole judge.

#include <map>

#include "support/runs.hpp"
#include "support/support.hpp"

namespace si2emu::test {
namespace {

using stress::Ending;
using Kind = stress::Hardship::Kind;

struct ManualRow {
  bool stays;
  Kind kind;
  std::string missing;
  std::vector<std::string> cells;
};

std::vector<ManualRow> rows_of_manual() {
  const std::map<std::string_view, Kind> kinds{{"Recoverable", Kind::recoverable},
                                               {"Ambiguous", Kind::ambiguous},
                                               {"Fatal", Kind::fatal},
                                               {"Wrong data", Kind::wrong_data}};
  const std::string page = read_file(SI2EMU_ROOT "/docs/testing/verdict.md");
  std::vector<ManualRow> rows;
  bool stays = false;
  for (const std::string_view line : split(page, '\n')) {
    stays = stays || line == "### APP never exits";
    const std::vector<std::string_view> columns = split(line, '|');
    if (columns.size() < 8 || !kinds.contains(trim(columns[1]))) continue;
    for (const std::string_view missing : split(columns[2], ',')) {
      ManualRow& row = rows.emplace_back(
          ManualRow{stays, kinds.at(trim(columns[1])), std::string(trim(missing))});
      for (std::size_t column = 3; column < 8; ++column)
        row.cells.emplace_back(trim(columns[column]));
    }
  }
  return rows;
}

// The clean run ends with a long pause, so it shows no period.
std::string verdict_for(const ManualRow& row, Ending ending, bool knows_pause) {
  const std::map<std::string, std::string> runs{{"given up", ">A <a * ?????? !u"},
                                                {"left out", ">A <a * !u"},
                                                {"answer", ">A * +3000 >B !u"},
                                                {"unasked", ">A <a >B *"},
                                                {"nothing", ">A <a >B * !u"}};
  stress::Case which = case_of(row.kind);
  if (knows_pause) which.allowed_pause = 1s;
  const bool is_changed_telegram_missing = row.kind == Kind::wrong_data && row.missing != "nothing";
  which.turn = row.missing == "answer" ? 1 : 3;
  return word_for(
      judge(which, baseline_of({">A <a >B !u +1000"}, row.stays),
            run_of(is_changed_telegram_missing ? ">A *" : runs.at(row.missing), ending)));
}

TEST_CASE("each cell of the manual's tables is the verdict of such a run") {
  const std::vector<ManualRow> rows = rows_of_manual();
  REQUIRE(rows.size() == 2 * 4 * 5);
  for (const ManualRow& row : rows) {
    for (std::size_t column = 0; column < row.cells.size(); ++column) {
      const std::string& cell = row.cells[column];
      INFO("stays " << row.stays << ", kind " << static_cast<int>(row.kind) << ", " << row.missing
                    << ", column " << column);
      const auto ending = static_cast<Ending>(column);
      CHECK(verdict_for(row, ending, true) == cell.substr(0, cell.find('?')));
      CHECK(verdict_for(row, ending, false) == (cell.ends_with('?') ? "undecided" : cell));
    }
  }
}

}  // namespace
}  // namespace si2emu::test
