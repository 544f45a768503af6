// How QSopt and QSopt_ex state a row's sides.
#pragma once
#include <cmath>

#include "host.hpp"

inline char sense_of(Ends sides) { return std::isinf(sides.lower) ? 'L' : std::isinf(sides.upper) ? 'G' : 'E'; }
inline double side_of(Ends sides) { return std::isinf(sides.lower) ? sides.upper : sides.lower; }
