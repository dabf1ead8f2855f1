#pragma once

#include "drivers/finding.hpp"

namespace si2emu::drivers::p3964::rules {

using namespace drivers::rules;

inline constexpr Rule wrong_bcc{.name = "wrong-bcc",
                                .severity = Level::error,
                                .consequence = "the PLC refuses the block with NAK at each try",
                                .remedy =
                                    "XOR all bytes behind STX as they are sent, up to and with DLE "
                                    "ETX, and send the result once",
                                .plc_shows = "KBE then shows an error"};
inline constexpr Rule dle_not_doubled{
    "dle-not-doubled", Level::error,
    "the PLC refuses every telegram that has a byte 10H, or takes it for the block's end",
    "send each data byte 10H twice"};
inline constexpr Rule no_handshake{
    .name = "no-handshake",
    .severity = Level::error,
    .consequence = "unless the PLC happens to be ready, it takes the block for noise",
    .remedy = "begin every try with STX, and send the block only when DLE has come",
    .plc_shows = "KBE shows 11H"};
inline constexpr Rule late_answer{
    .name = "late-answer",
    .severity = Level::error,
    .consequence = "the PLC tries again, so a telegram can come twice, and at last its job fails",
    .remedy = "listen at all times, and send DLE before you work on a telegram",
    .depends_on_time = true,
    .is_long_silence = true,
    .plc_shows = "KBS shows 15H or 17H",
    .leads_to = Harm::repetition};
inline constexpr Rule endless_block =
    late_answer.with_remedy("wait at most ZVZ for each character of a block, and then send NAK");
inline constexpr Rule gap{
    .name = "gap",
    .severity = Level::error,
    .consequence = "the PLC refuses the block with NAK",
    .remedy = "have the whole block ready before STX, and write it in one call",
    .depends_on_time = true,
    .plc_shows = "at last KBE shows 13H"};
inline constexpr Rule late_repeat{
    .name = "late-repeat",
    .severity = Level::error,
    .consequence = "the PLC has stopped waiting, and its program gets an error",
    .remedy = "repeat a refused block at once",
    .depends_on_time = true,
    .is_long_silence = true,
    .plc_shows = "KBE shows 15H"};
inline constexpr Rule bad_block_accepted{
    .name = "bad-block-accepted",
    .severity = Level::error,
    .consequence = "the PLC takes the telegram as delivered, and the PC works with damaged data",
    .remedy = "read to DLE ETX and the BCC, compare the BCC, and send NAK unless all is right",
    .leads_to = Harm::wrong_data};
inline constexpr Rule answer_within_block{
    .name = bad_block_accepted.name,
    .severity = Level::error,
    .consequence = "the PLC breaks its block off and repeats it, and at last its job fails",
    .remedy = "within a block take every byte as data, up to a single DLE with ETX behind it",
    .plc_shows = "KBS shows 0FH"};
inline constexpr Rule good_block_refused{
    .name = "good-block-refused",
    .severity = Level::error,
    .consequence = "the PLC repeats the block, and at last its job fails",
    .remedy =
        "allow ZVZ between any two characters, take any byte as data, and check how the BCC is "
        "made",
    .depends_on_time = true,
    .plc_shows = "KBS shows 09H or 0FH"};
inline constexpr Rule doubled_dle_refused =
    good_block_refused.with_remedy("take DLE DLE as one data byte 10H, but let both enter the BCC");
inline constexpr Rule stx_not_repeated{
    .name = "no-repeat",
    .severity = Level::error,
    .consequence = "one disturbed character loses the telegram",
    .remedy = "when STX gets NAK or no answer, send STX again, six times in all",
    .is_long_silence = true};
inline constexpr Rule block_not_repeated = stx_not_repeated.with_remedy(
    "when a block gets NAK or no answer, connect again and send the same block, six times in all");
inline constexpr Rule conflict{
    .name = "conflict",
    .severity = Level::error,
    .consequence = "when both send at the same moment, neither gets through",
    .remedy =
        "take the opposite of the PLC's priority: with low, answer a crossing STX with DLE; with "
        "high, wait on for DLE",
    .depends_on_time = true,
    .plc_shows = "KBS shows 19H or 1DH"};
inline constexpr Rule not_3964{.name = "not-3964",
                               .severity = Level::error,
                               .consequence = "the PLC answers with NAK",
                               .remedy = "set the program and the PLC to the same protocol",
                               .plc_shows = "KBE shows 11H"};
inline constexpr Rule no_nak{
    "no-nak", Level::warning, "the PLC learns of the fault only through a timeout, or not at all",
    "send NAK after noise, after a bad block, and when you give a block up"};
inline constexpr Rule extra_nak{
    "extra-nak", Level::warning, "each further NAK can cost the PLC one of its tries",
    "wait until the line has been quiet for ZVZ, and then send one NAK"};
inline constexpr Rule stx_refused{
    "stx-refused", Level::warning,
    "each refusal costs the PLC a try, so one more disturbance would fail its job",
    "be ready for the next STX as soon as a block is answered"};
inline constexpr Rule tries{"tries", Level::warning,
                            "the PC and the PLC give a telegram up at different times",
                            "try as often as the PLC is set to, and then report an error"};
inline constexpr Rule lone_dle_accepted{
    "lone-dle-accepted", Level::warning,
    "the PLC never sends such a block, but a damaged one with a matching BCC would pass",
    "refuse a block in which DLE is followed by neither DLE nor ETX"};

}  // namespace si2emu::drivers::p3964::rules
