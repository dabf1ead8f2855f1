#pragma once

#include "emulator/inspect/api/guard.hpp"
#include "emulator/inspect/api/inspector.hpp"

namespace si2emu::inspect {

/// The routes. The handler runs on the server's thread, where it parses and formats. It posts to
/// `bench_loop` only what has to touch the bench. `setup` must outlive it.
Handler make_api(Guard guard, const bench::Setup& setup, ports::EventLoop& bench_loop,
                 std::weak_ptr<Inspector> inspector);

}  // namespace si2emu::inspect
