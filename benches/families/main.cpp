// Times oraclelp against a Clp cut loop on families of LPs other than subtour relaxations.
#include <iostream>

#include "combinatorial.hpp"
#include "decomposition.hpp"
#include "dense.hpp"
#include "run.hpp"

namespace {

struct Entry {
  const char* name;
  std::unique_ptr<Family> (*make)(int, std::uint64_t);
  int small, large;            // the sizes to measure
  int clp_purge, clp_scaling;  // the fastest of the settings tried
};

const Entry kFamilies[] = {
    {"benders", make<Benders>, 150, 450, 2, 3},
    {"cvar", make<Cvar>, 30, 100, 20, 0},
    {"robust", make<Robust>, 200, 800, 5, 3},
    {"steiner", make<Steiner>, 100, 140, 15, 3},
    {"maxcut", make<MaxCut>, 25, 44, 2, 0},
    {"ordering", make<Ordering>, 30, 55, 1, 0},
    {"minimax", make<Minimax>, 8, 28, 0, 3},
    {"kelley", make<Kelley>, 20, 45, 20, 0},
    {"leastcore", make<LeastCore>, 60, 200, 50, 0},
    {"entropy", make<Entropy>, 8, 9, 2, 0},
    {"cutstock", make<CuttingStock>, 100, 300, 50, 3},
};

const char kUsage[] =
    "usage: families FAMILY SIZE SEED [--only ours|clp] [--method auto|simplex|geometric] [--time-limit S]\n"
    "                [--tolerance T] [--statistics] [--clp-purge ROUNDS] [--clp-scaling MODE]\n"
    "                [--clp-perturbation MODE] [--exact-only]\n"
    "       families --list    prints each family with its small and its large size";

void run(const std::vector<std::string>& words) {
  if (words == std::vector<std::string>{"--list"}) {
    for (const Entry& entry : kFamilies) std::cout << entry.name << ' ' << entry.small << ' ' << entry.large << '\n';
    return;
  }
  if (words.size() < 3) throw std::invalid_argument(kUsage);
  const auto is_named = [&](const Entry& entry) { return words[0] == entry.name; };
  const Entry* entry = std::find_if(std::begin(kFamilies), std::end(kFamilies), is_named);
  if (entry == std::end(kFamilies)) throw std::invalid_argument(kUsage);

  Settings settings;
  settings.clp_purge = entry->clp_purge, settings.clp_scaling = entry->clp_scaling;
  std::string only;
  for (std::size_t k = 3; k < words.size(); ++k) {
    const std::string& flag = words[k];
    if (flag == "--statistics")
      settings.statistics = true;
    else if (flag == "--exact-only")
      settings.exact_only = true;
    else if (++k == words.size())
      throw std::invalid_argument(kUsage);
    else if (flag == "--only" && (words[k] == "ours" || words[k] == "clp"))
      only = words[k];
    else if (flag == "--method")
      settings.method = words[k];
    else if (flag == "--time-limit")
      settings.time_limit = std::stod(words[k]);
    else if (flag == "--tolerance")
      settings.tolerance = std::stod(words[k]);
    else if (flag == "--clp-purge")
      settings.clp_purge = std::stoi(words[k]);
    else if (flag == "--clp-scaling")
      settings.clp_scaling = std::stoi(words[k]);
    else if (flag == "--clp-perturbation")
      settings.clp_perturbation = std::stoi(words[k]);
    else
      throw std::invalid_argument(kUsage);
  }

  const auto family = entry->make(std::stoi(words[1]), std::stoull(words[2]));
  std::cout << "columns: " << family->columns() << std::endl;
  if (only != "ours") run_clp(*family, settings);
  if (only != "clp") run_ours(*family, settings);
}

}  // namespace

int main(int argc, char** argv) {
  try {
    run({argv + 1, argv + argc});
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
