// The two precisions of the oracle, and the results that its parts pass to each other.
#pragma once

#include <quadmath.h>

// 34 digits, in software. Used wherever terms cancel.
using Quad = __float128;

// 19 digits, in hardware. Used in the loops that run once for every level and node.
using Extended = long double;

struct Complex {
  Quad re = 0;
  Quad im = 0;
};

// N0, N1 and N2, in units of -alpha/(4 pi).
struct FormFactors {
  Complex N[3];
};
