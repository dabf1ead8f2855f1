#include "drivers/p3964/rules.hpp"
#include "support/runs.hpp"
#include "support/support.hpp"

namespace si2emu::test {
namespace {

using stress::Ending;
using Kind = stress::Hardship::Kind;

// For a program that exits, and here does so with 0, after a fatal hardship.
std::string of_success(const std::vector<std::string>& clean, const std::string& run) {
  return word_for(judge(case_of(Kind::fatal), baseline_of(clean), run_of(run)));
}

// For one that never exits.
std::string of_daemon(const std::string& clean, const std::string& run, Ending ending) {
  return word_for(judge(case_of(Kind::fatal), baseline_of({clean}, true), run_of(run, ending)));
}

TEST_CASE("a job that is lost makes success false, wherever it stands") {
  CHECK(of_success({">J1 >J2 >J3"}, "* ?????? >J2 >J3") == "false-success");
  CHECK(of_success({">J1 >J2 >J3"}, ">J1 * ?????? >J3") == "false-success");
  CHECK(of_success({">J1 >J2 >J3"}, ">J1 * >J2") == "false-success");
}

TEST_CASE("a program may repeat a job, put it last, or begin anew") {
  CHECK(of_success({">J1 >J2"}, "* ?????? >J1 >J2") == "pass");
  CHECK(of_success({">J1 >J2"}, "* ?????? >J2 >J1") == "pass");
  CHECK(of_success({">A <a >B <b"}, ">A <a >B * +5000 >A <a >B <b") == "pass");
}

TEST_CASE("a one-way line without a handshake is not missed") {
  CHECK(of_success({"-A -B"}, "-A *") == "pass");
  CHECK(of_success({"-A <a -B <b"}, "-A <a *") == "false-success");
}

TEST_CASE("an answer is missed only if APP has waited for it, or must") {
  CHECK(of_success({"-I -R <r -E <e"}, "-I -R * +2000 -E <e") == "false-success");
  CHECK(of_success({"-R <r +900"}, "-R * +1000") == "pass");
  CHECK(of_success({"-R <r +900"}, "-R * +1299") == "pass");
  CHECK(of_success({"-R <r +900"}, "-R * +1300") == "false-success");
  CHECK(of_success({"-R <r@answer +900"}, "-R * +1000") == "false-success");
  CHECK(of_success({"-R #r +900"}, "-R * +1000") == "false-success");
  CHECK(of_success({"-R <r@unasked"}, "-R * +3000") == "pass");
}

TEST_CASE("a pass says that an answer was taken to be unneeded") {
  const auto verdict =
      judge(case_of(Kind::fatal), baseline_of({"-R <r +900"}), run_of("-R * +1000"));
  CHECK_CONTAINS(join(verdict.gaps, ""), "role: answer");
}

TEST_CASE("a later part of an answer counts, and so does a piece in place of a whole") {
  CHECK(of_success({"-R =one =two"}, "-R =one * +3000") == "false-success");
  CHECK(of_success({"-R =one =two"}, "-R * =tw +3000") == "false-success");
  CHECK(of_success({"-R =one =two"}, "-R =one * =two +3000") == "pass");
}

TEST_CASE("bytes that differ between the clean runs do not tell telegrams apart") {
  const std::vector<std::string> stamped{">A08 >B08", ">A09 >B09"};
  CHECK(of_success(stamped, "* ?????? >A02 >B03") == "pass");
  CHECK(of_success(stamped, "* ?????? >A24 >B25") == "pass");
  CHECK(of_success(stamped, "* ?????? >B03") == "false-success");
  CHECK(of_success(stamped, "* ?????? >B25") == "false-success");
  CHECK(of_success(stamped, "* ?????? >B02 >B03") == "false-success");
  CHECK(of_success({">A08 >B08"}, "* ?????? >A09 >B09") == "undecided");
  CHECK(of_success({">A08 >B08"}, "* ?????? >B09") == "false-success");
}

TEST_CASE("a poller may skip a poll, unless steps take each") {
  stress::Baseline baseline = baseline_of({">P <p >P <p >P <p"});
  const stress::Observed run = run_of(">P <p * ?????? >P <p");
  CHECK(word_for(judge(case_of(Kind::fatal), baseline, run)) == "pass");
  baseline.steps.telegrams_taken = 3;
  CHECK(word_for(judge(case_of(Kind::fatal), baseline, run)) == "false-success");
  CHECK(of_success({">P <p >P <p >P <p"}, ">P <p >P <p * ??????") == "false-success");
}

TEST_CASE("what an unasked telegram would have called for is missed only if APP has waited") {
  CHECK(of_success({"!w >OK +2800"}, "* +3000") == "pass");
  CHECK(of_success({"!hello >JOB"}, "* +5000") == "false-success");
  CHECK(of_success({"!hello >JOB +3000"}, "* +1000") == "undecided");
  CHECK(of_success({"!hello@unasked >JOB +3000"}, "* +1000") == "pass");
}

TEST_CASE("a wait shows in the length of the run if APP has sent more before it") {
  CHECK(of_success({"-A <a -B <b"}, "-A * +100 -B <b +5000") == "false-success");
}

TEST_CASE("a program that runs for a fixed time is not blamed for what it had no time for") {
  const std::string logger = ">L0 +400 >L1 +400 >L2 +200";
  const std::string late = "* +400 >>L0 +400 >L1 +300";
  CHECK(of_success({logger}, late) == "undecided");
  CHECK(word_for(judge(case_of(Kind::recoverable), baseline_of({logger}), run_of(late))) == "pass");
  CHECK(word_for(judge(case_of(Kind::recoverable), baseline_of({logger}),
                       run_of("* >>L0 +400 >L1"))) == "false-success");
}

TEST_CASE("a program whose own heartbeat goes on has still stopped polling") {
  const std::string clean = ">P <p >H +700 >P <p >H +700";
  CHECK(of_daemon(clean, ">P * >H >H >H >H", Ending::at_work) == "gave-up");
  CHECK(of_daemon(clean, ">P * >H >H >P <p", Ending::at_work) == "pass");
}

TEST_CASE("steps do not say that a program that never exits waits for an answer") {
  CHECK(of_daemon(">HI =w1 >OK1 +1000", ">HI *", Ending::idle) == "pass");
  CHECK(of_daemon(">HI =w1@answer >OK1 +1000", ">HI *", Ending::idle) == "hang");
  CHECK(of_daemon(">HI =w =w@answer +1000", ">HI =w *", Ending::idle) == "hang");
  CHECK(of_daemon(">HI <w1 >OK1 +1000", ">HI *", Ending::idle) == "undecided");
}

TEST_CASE("a silence counts once the clean run has shown APP's period") {
  const std::string polls = ">P <p +800 >P <p +800";
  CHECK(of_daemon(polls, ">P *", Ending::idle) == "hang");
  CHECK(of_daemon(polls, "* ??????", Ending::idle) == "gave-up");
  CHECK(of_daemon(polls + " +1000", "* ??????", Ending::idle) == "undecided");
  CHECK(of_daemon(polls, "* ?????? >P <p", Ending::at_work) == "pass");
}

TEST_CASE("a program that polls on has still lost the job that it gave up") {
  CHECK(of_daemon(">SET >P <p +800 >P <p", "* ?????? >P <p >P <p", Ending::at_work) == "gave-up");
  CHECK(of_daemon("-SET #s -P #p +800 -P #p", "* -SET +1000 / -P #p -P #p", Ending::at_work) ==
        "gave-up");
  CHECK(of_daemon("-SET #s -P #p +800 -P #p", "* -SET +1000 /", Ending::idle) == "hang");
  CHECK(of_daemon("-SET #s -P #p +800 -P #p", "* -SET +1000 / -SET #s -P #p", Ending::at_work) ==
        "pass");
}

TEST_CASE("the next poll is no repetition") {
  stress::Case refusal = case_of(Kind::recoverable);
  refusal.hardship.if_not_repeated = &drivers::p3964::rules::stx_not_repeated;
  const auto after = [&](const std::string& pause) {
    return word_for(judge(refusal, baseline_of({">P <p +2800 >P <p +1000"}, true),
                          run_of("? * " + pause + " >P <p +2800 >P <p", Ending::at_work)));
  };
  CHECK(after("+0") == "pass");
  CHECK(after("+1000") == "pass");
  CHECK(after("+2800") == "no-repeat");
  CHECK(after("+3000") == "no-repeat");
}

TEST_CASE("a finding of the clean run does not count again, but another does") {
  stress::Baseline baseline = baseline_of({">A"});
  stress::Observed run = run_of("* >>A");
  run.run.bench.findings = {{&drivers::rules::port_settings, "no parity"}};
  CHECK(word_for(judge(case_of(Kind::recoverable), baseline, run)) == "port-settings");
  baseline.findings = {"port-settings"};
  CHECK(word_for(judge(case_of(Kind::recoverable), baseline, run)) == "pass");
  run.run.bench.findings.push_back({&drivers::p3964::rules::gap, "paused"});
  CHECK(word_for(judge(case_of(Kind::recoverable), baseline, run)) == "gap");
}

TEST_CASE("the steps count only under a recoverable hardship") {
  stress::Observed run = run_of("* >>A");
  run.run.bench.steps = scenario::Record::Steps::failed;
  run.run.bench.stuck_at = Failure{"other data"};
  CHECK(word_for(judge(case_of(Kind::recoverable), baseline_of({">A"}), run)) == "gave-up");
  CHECK(word_for(judge(case_of(Kind::fatal), baseline_of({">A"}), run)) == "pass");
}

TEST_CASE(
    "a run without its hardship is no pass, and one that a stall may have spoiled is undecided") {
  CHECK(word_for(judge(case_of(Kind::fatal), baseline_of({">A"}), run_of(">A"))) == "not applied");
  CHECK(word_for(judge(case_of(Kind::fatal), baseline_of({">A"}), run_of("", Ending::error))) ==
        "failed");
  stress::Observed run = run_of("* >A");
  run.run.host.doubted = {&drivers::p3964::rules::gap, "paused"};
  CHECK(word_for(judge(case_of(Kind::fatal), baseline_of({">A"}), run)) == "undecided");
}

}  // namespace
}  // namespace si2emu::test
