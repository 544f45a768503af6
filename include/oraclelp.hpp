// oraclelp for C++17: exact linear programming with a separation oracle. SPDX-License-Identifier: MIT OR Apache-2.0
//
//   olp::Solver lp;
//   lp.add_columns(cost, 0, 1);
//   lp.set_oracle([&](const olp::Query& x, olp::Cuts& cuts) {
//     for (const auto& s : violated_subtours(x)) cuts.add_le(edges_inside(s), s.size() - 1);
//   });
//   std::cout << lp.solve().objective();
//
// The wrapper is header-only, over oraclelp.h. Errors are thrown as olp::Error.
#ifndef ORACLELP_HPP
#define ORACLELP_HPP

#include "oraclelp.h"
#include "oraclelp/adapters.hpp"
#include "oraclelp/arrays.hpp"
#include "oraclelp/conic.hpp"
#include "oraclelp/error.hpp"
#include "oraclelp/files.hpp"
#include "oraclelp/oracle.hpp"
#include "oraclelp/pricing.hpp"
#include "oraclelp/proof.hpp"
#include "oraclelp/rational.hpp"
#include "oraclelp/result.hpp"
#include "oraclelp/search.hpp"
#include "oraclelp/solver.hpp"
#include "oraclelp/types.hpp"

#endif
