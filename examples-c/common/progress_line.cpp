#include "progress_line.hpp"

#include <unistd.h>

#include <cstdio>

olp::Result solve_showing_progress(olp::Solver& lp, const CommandLine& command) {
  constexpr double kSecondsBetweenLines = 0.25;
  if (!isatty(STDERR_FILENO) || command.has("--log")) return lp.solve();
  struct Eraser {
    ~Eraser() { std::fputs("\r\033[K", stderr); }
  } const eraser;
  lp.set_progress([due = kSecondsBetweenLines](const olp::Progress& now) mutable {
    if (now.seconds < due || !now.estimate) return;
    due = now.seconds + kSecondsBetweenLines;
    std::fprintf(stderr, "\r%.1f s, %lld pivots, %lld oracle calls: about %.1f\033[K", now.seconds,
                 static_cast<long long>(now.iterations), static_cast<long long>(now.oracle_calls), *now.estimate);
  });
  return lp.solve();
}
