// Graphs in the format of the DIMACS colouring challenge.
#pragma once

#include <string>

#include "stable_sets.hpp"

// Reads `c` comments, one line `p edge VERTICES EDGES`, and lines `e U V`, with vertices from 1. Throws BadInput.
Neighbours read_dimacs_graph(const std::string& path);
