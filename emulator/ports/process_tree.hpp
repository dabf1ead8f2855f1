#pragma once

namespace si2emu::ports {

/// Sends the signal to this process's children, to theirs, and so on.
void signal_descendants(int signal);

}  // namespace si2emu::ports
