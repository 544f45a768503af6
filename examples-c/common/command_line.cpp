#include "command_line.hpp"

#include <algorithm>
#include <charconv>
#include <filesystem>
#include <iomanip>
#include <iostream>
#include <oraclelp/error.hpp>

namespace {

std::vector<Option> all_options(const Usage& usage) {
  std::vector<Option> options = usage.options;
  options.insert(options.end(), {{"--method", "NAME", "auto (the default), simplex or geometric"},
                                 {"--no-early-finish", "", "make the geometric method run its whole recursion"},
                                 {"--time-limit", "SECONDS", "stop then, with the best proven bound"},
                                 {"--set", "NAME=VALUE", "set any option of the solver; may be repeated"},
                                 {"--log", "", "print the solver's log on standard error"},
                                 {"--statistics", "", "print every statistic of the solver"},
                                 {"--help", "", "print this text"}});
  return options;
}

void print_help(const Usage& usage) {
  std::cout << "Usage: " << usage.name << " [OPTION]... [FILE]\n" << usage.summary << "\n\n";
  for (const Option& option : all_options(usage)) {
    std::cout << "  " << std::left << std::setw(24) << option.name + " " + option.value << option.help << '\n';
  }
  std::cout << "\nExit status: 0 for a proven outcome, 1 if a limit stopped the solve, 2 for bad input, 3 otherwise.\n";
}

// Finds out before a long solve what would otherwise show after it.
void check_output(const std::filesystem::path& path) {
  std::error_code unknown;
  if (path.empty() || std::filesystem::is_directory(path, unknown))
    throw BadInput('"' + path.string() + "\" is no name for a file");
  if (path.has_parent_path() && !std::filesystem::is_directory(path.parent_path(), unknown)) {
    throw BadInput(path.string() + ": cannot write: there is no such directory");
  }
}

}  // namespace

CommandLine::CommandLine(const Usage& usage, const std::vector<std::string>& words) {
  const std::vector<Option> options = all_options(usage);
  for (size_t k = 0; k < words.size(); k++) {
    const std::string& word = words[k];
    if (word.size() < 2 || word[0] != '-') {
      if (file_) throw BadInput("two files were given: " + *file_ + " and " + word);
      file_ = word;
      continue;
    }
    const size_t equals = word.find('=');
    const std::string name = word == "-h" ? "--help" : word.substr(0, equals);
    const auto option = std::find_if(options.begin(), options.end(), [&](const Option& o) { return o.name == name; });
    if (option == options.end()) throw BadInput("there is no option " + name + "; try --help");
    if (equals != std::string::npos) {
      if (option->value.empty()) throw BadInput(name + " takes no value");
      take(name, word.substr(equals + 1));
    } else if (option->value.empty()) {
      take(name, "");
    } else if (++k < words.size()) {
      take(name, words[k]);
    } else {
      throw BadInput(name + " needs a value: " + option->value);
    }
  }
}

void CommandLine::take(const std::string& option, const std::string& value) {
  given_[option] = value;
  if (option == "--svg" || option == "--certificate" || option == "--model") check_output(value);
  if (option == "--method") solver_options_.emplace_back("method", value);
  if (option == "--no-early-finish") solver_options_.emplace_back("early_finish", "false");
  if (option == "--time-limit") solver_options_.emplace_back("time_limit", value);
  if (option == "--set") {
    const size_t equals = value.find('=');
    if (equals == std::string::npos) throw BadInput("--set takes NAME=VALUE, not \"" + value + "\"");
    solver_options_.emplace_back(value.substr(0, equals), value.substr(equals + 1));
  }
}

std::optional<std::string> CommandLine::text(const std::string& option) const {
  if (!has(option)) return std::nullopt;
  return given_.at(option);
}

std::optional<int64_t> CommandLine::number(const std::string& option, int64_t least, int64_t most) const {
  if (!has(option)) return std::nullopt;
  const std::string& word = given_.at(option);
  int64_t value = 0;
  const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), value);
  if (error != std::errc() || end != word.data() + word.size() || value < least || value > most) {
    throw BadInput(option + " takes a whole number from " + std::to_string(least) + " to " + std::to_string(most) +
                   ", not \"" + word + "\"");
  }
  return value;
}

const std::string& CommandLine::file() const {
  if (!file_) throw BadInput("no file was given; try --help");
  return *file_;
}

int run_program(const Usage& usage, int argc, char** argv, int (*program)(const CommandLine&)) {
  try {
    const CommandLine command(usage, {argv + 1, argv + argc});
    if (!command.has("--help")) return program(command);
    print_help(usage);
    return kExitProven;
  } catch (const std::exception& error) {
    std::cerr << usage.name << ": " << error.what() << '\n';
    const auto* refusal = dynamic_cast<const olp::Error*>(&error);
    const bool is_too_large = refusal && refusal->code() == OLP_ERROR_TOO_LARGE;
    return is_too_large || dynamic_cast<const BadInput*>(&error) ? kExitBadInput : kExitFailed;
  }
}
