//! The integration tests, in one binary so that they cost one link.

mod adapters;
mod algorithm_page;
mod allocator;
mod capi;
mod capi_header;
mod capi_memory;
mod capi_options;
mod centres;
mod conditioning;
mod conic;
mod dense_cases;
mod files;
mod float_credit;
mod geometric;
mod geometric_cases;
mod geometric_core;
mod geometric_limits;
mod geometric_memory;
mod in_out;
mod oracle_arithmetic;
mod search;
mod short_cuts;
mod solver;
mod structure;
mod support;
