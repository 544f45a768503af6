// Passes the command line's options to a solver, and prints its answer as `key: value` lines.
#pragma once

#include <functional>
#include <optional>
#include <oraclelp.hpp>
#include <string>

#include "command_line.hpp"
#include "graph.hpp"

// A solver with a program's own defaults, and then the options of the command line. Throws BadInput for one that it
// refuses.
olp::Solver make_solver(const CommandLine& command, const std::map<std::string, std::string>& defaults = {});

// Reads the command line's MPS or LP file, and prints the warnings. Throws BadInput.
void load_model(const CommandLine& command, olp::Solver& lp);

// Prints `key` with the exact value, and then as a decimal if it is a fraction.
void print_value(const std::string& key, const olp::Rational& value);

// Prints the oracle calls and the times, or every statistic with --statistics. `read` gives one by its name.
// A program that has printed its own count of nodes names that as `left_out`.
void print_statistics(const CommandLine& command, const std::function<double(const std::string&)>& read,
                      const std::string& left_out = "");

// Prints the status, the objective or bound, and the statistics of a solved LP. Gives the exit code. `reason` is
// why an earlier solve stopped, if the last one only went on from there.
int report(const CommandLine& command, const olp::Solver& lp, std::optional<olp::StopReason> reason = std::nullopt);

// Nodes as the user numbers them, from 1, each after a space.
std::string listed(const NodeSet& nodes);
