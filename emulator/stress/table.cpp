#include "emulator/stress/table.hpp"

#include <algorithm>
#include <array>

namespace si2emu::stress {
namespace {

struct TableRow {
  Hardship::Kind kind;
  std::vector<Missing> missing;
  std::array<Cell, 5> cells;  // In the order of `Ending`.
};

const std::vector<TableRow>& rows_for(bool app_stays) {
  using enum Hardship::Kind;
  using enum Missing;
  using enum Cell;
  // clang-format off
  static const std::vector<TableRow> exits{
    // kind       missing                                 exit 0         error    signal at work    idle
    {recoverable, {given_up, left_out, answer},          {false_success, gave_up, crash, undecided, gave_up}},
    {recoverable, {unasked, nothing},                    {pass,          gave_up, crash, undecided, gave_up}},
    {ambiguous,   {given_up, left_out},                  {false_success, pass,    crash, undecided, hang}},
    {ambiguous,   {answer, nothing},                     {pass,          pass,    crash, undecided, hang}},
    {ambiguous,   {unasked},                             {pass,          pass,    crash, undecided, pass}},
    {fatal,       {given_up, left_out, answer},          {false_success, pass,    crash, undecided, hang}},
    {fatal,       {unasked},                             {pass,          pass,    crash, undecided, pass}},
    {fatal,       {nothing},                             {pass,          pass,    crash, undecided, hang}},
    {wrong_data,  {given_up, left_out, answer, unasked}, {gave_up,       gave_up, crash, gave_up,   gave_up}},
    {wrong_data,  {nothing},                             {pass,          pass,    pass,  pass,      pass}}};
  static const std::vector<TableRow> stays{
    // kind       missing                                 exit 0         error    signal at work         idle
    {recoverable, {given_up},                            {gave_up,       gave_up, crash, gave_up,        gave_up}},
    {recoverable, {left_out, answer},                    {gave_up,       gave_up, crash, pass,           gave_up}},
    {recoverable, {unasked, nothing},                    {gave_up,       gave_up, crash, pass,           pass}},
    {ambiguous,   {given_up},                            {false_success, pass,    crash, gave_up_if_due, gave_up_if_due}},
    {ambiguous,   {left_out, answer},                    {pass,          pass,    crash, pass,           hang_if_due}},
    {ambiguous,   {unasked, nothing},                    {pass,          pass,    crash, pass,           pass}},
    {fatal,       {given_up},                            {false_success, pass,    crash, gave_up_if_due, gave_up_if_due}},
    {fatal,       {left_out, answer},                    {false_success, pass,    crash, pass,           hang_if_due}},
    {fatal,       {unasked},                             {false_success, pass,    crash, pass,           pass}},
    {fatal,       {nothing},                             {pass,          pass,    crash, pass,           pass}},
    {wrong_data,  {given_up, left_out, answer, unasked}, {gave_up,       gave_up, crash, gave_up,        gave_up}},
    {wrong_data,  {nothing},                             {pass,          pass,    pass,  pass,           pass}}};
  // clang-format on
  return app_stays ? stays : exits;
}

}  // namespace

Cell look_up(bool app_stays, Hardship::Kind kind, Missing missing, Ending ending) {
  const auto row = std::ranges::find_if(rows_for(app_stays), [&](const TableRow& one) {
    return one.kind == kind && std::ranges::count(one.missing, missing) != 0;
  });
  return row->cells[static_cast<std::size_t>(ending)];
}

OutcomeRule look_up_outcome(const Hardship& hardship, Ending ending) {
  using enum OutcomeRule;
  if (hardship.tells == Hardship::Tells::other_data) return anything;
  switch (hardship.kind) {
    case Hardship::Kind::recoverable: return the_same;
    case Hardship::Kind::ambiguous:
      return ending == Ending::error || hardship.tells == Hardship::Tells::a_refusal ? nothing_false
                                                                                     : whole;
    case Hardship::Kind::fatal: return nothing_false;
    case Hardship::Kind::wrong_data: break;
  }
  return anything;
}

}  // namespace si2emu::stress
