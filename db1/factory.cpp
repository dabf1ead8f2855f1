#include "db1/text.hpp"

namespace si2emu::db1 {

std::string_view factory_text() {
  // In a programmer's rows of 12 words, since the manual's examples replace single rows.
  constexpr std::string_view text =
      "DB1 OBA: AI 0 ; OBI:    "   // 0
      "      ; OBC: CAP N  CBP "   // 12
      "N      ;#SL1: SLN 1  SF "   // 24
      "DB2 DW0 EF DB3      DW0 "   // 36
      " KBE MB100       KBS MB1"   // 48
      "01      PGN 1 ;#  SDP: N"   // 60
      "T 128 PBUS N ; TFB: OB13"   // 72
      " 100    ; #CLP: STW MW10"   // 84
      "2      CLK DB5      DW0 "   // 96
      " SET 3 01.10.91   12:00:"   // 108
      "00     OHS 000000:00:00 "   // 120
      " TIS 3 01.10.  12:00:00 "   // 132
      " STP Y SAV Y CF      00 "   // 144
      " ; # #RKT: PAR DB202DW0 "   // 156
      " SF DB203DW0    EF DB204"   // 168
      "DW0 KBS MB200        KBE"   // 180
      " MB201 MOD 1        BDR "   // 192
      "9600 PRTY EVEN DF 1  DT "   // 204
      "220 PRI HIGH TIO 2000   "   // 216
      "BWT 4000 TTE 6          "   // 228
      "TTS 6 ;# #ASC: PAR      "   // 240
      "DB202DW0 SF DB203DW0    "   // 252
      " EF DB204DW0 KBS MB200  "   // 264
      " KBE MB201 MOD          "   // 276
      " 1 BDR 9600 PRTY EVEN   "   // 288
      "DF 0 DT 100 ML 64 ; #   "   // 300
      "END                     ";  // 312
  static_assert(text.size() % 24 == 0, "it fills whole rows");
  return text;
}

}  // namespace si2emu::db1
