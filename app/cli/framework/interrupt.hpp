#pragma once

#include <stop_token>

namespace lcdqa::app::cli {

/// From the first call on, Ctrl-C, SIGTERM and SIGHUP ask this token to stop, in place of ending the program, so that
/// the socket is switched off first. A blocked read of standard input then fails with EINTR.
std::stop_token interrupt_token();

}  // namespace lcdqa::app::cli
