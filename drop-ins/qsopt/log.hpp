// Where messages go. QSopt_ex's interface has one handler for the process.
#ifndef ORACLELP_DROP_INS_QSOPT_LOG_HPP
#define ORACLELP_DROP_INS_QSOPT_LOG_HPP

#include <cstdio>

namespace olp::drop_in::qsopt {

struct Log {
  void write(const char* line) const { handler ? handler(line, data) : void(std::fprintf(stderr, "%s\n", line)); }
  /// Takes no memory, since the lack of it may be the cause.
  void fail(const char* function, const char* cause) const {
    char line[1024];
    std::snprintf(line, sizeof line, "oraclelp: %s: %s", function, cause);
    write(line);
  }

  void (*handler)(const char* message, void* data) = nullptr;
  void* data = nullptr;
};

inline Log log;

}  // namespace olp::drop_in::qsopt

#endif
