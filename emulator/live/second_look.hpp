#pragma once

#include <set>

#include "emulator/scenario/result.hpp"

namespace si2emu::live {

/// What is known of one case, over all the times that it has run.
struct Looks {
  int count = 1;
  bool has_shared_host = false;  ///< In its latest run, with other cases or other programs.
  std::string doubt;             ///< Why it is run again.
  std::optional<scenario::Result> sure_failure;  ///< An earlier one, that no busy host explains.
};

/// Decides which cases a busy host may have spoiled, so that they are run again, alone.
///
/// The later result replaces the earlier one. But a failure that had nothing to do with time stays
/// a failure, since APP's fault may show only now and then.
class SecondLooks {
 public:
  /// Due after each run. It notes in `looks` if other programs may have kept APP from running.
  void learn(Looks& looks, const scenario::Result& result, bool is_host_busy);
  /// What a busy host could explain. Empty if there is nothing, or if APP has shown it alone too.
  std::string find_doubt(const Looks& looks, const scenario::Result& result) const;
  /// What the next run starts with.
  static Looks next(Looks looks, const scenario::Result& result, std::string doubt);
  /// What is reported, given the result of the last run.
  static scenario::Result conclude(const Looks& looks, scenario::Result result);

 private:
  bool has_confirmed_error(const scenario::Result& result) const;

  std::set<const drivers::Rule*> confirmed_;
  int spoiled_looks_ = 0;  // In a row.
};

}  // namespace si2emu::live
