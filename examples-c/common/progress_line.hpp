// A line on a terminal that shows how far a solve has come.
#pragma once

#include <oraclelp.hpp>

#include "command_line.hpp"

// Solves. If standard error is a terminal that the log does not use, a long solve shows a line there until it ends.
olp::Result solve_showing_progress(olp::Solver& lp, const CommandLine& command);
