// The Wick-rotated double integral over the proper time x and over v:
//
//   N_j = integral of  n_j exp(-psi eta - (1 - (1 - v^2) r) x/mu) - (1 - v^2) exp(-x/mu)/x,
//
//   psi = (cosh x - cosh vx)/sinh x,   n_0 = (cosh vx - v coth x sinh vx)/sinh x,
//   n_1 = (1 - v^2) coth x,            n_2 = 2 psi/sinh^2 x.
//
// The second term is the free loop at zero momentum, which renormalises the charge.
#pragma once

#include "numbers.h"
#include "quadrature.h"

// What depends on x alone.
struct TimeSlice {
  Quad x;
  Quad scaledSinh;  // 2 exp(-x) sinh x
  Quad coth;
  Quad freeLoop;  // exp(-x/mu)/x
};

inline TimeSlice timeSlice(Quad x, Quad mu) {
  Quad scaledSinh = -expm1q(-2 * x);
  return {x, scaledSinh, (2 - scaledSinh) / scaledSinh, expq(-x / mu) / x};
}

// Adds the integrand at v = 1 - u. Written in decaying exponentials, it overflows at no x.
inline void addIntegrand(FormFactors &sum, Quad weight, Quad r, Quad eta, Quad mu,
                         const TimeSlice &slice, Quad u) {
  const auto &[x, scaledSinh, coth, freeLoop] = slice;
  Quad v = 1 - u;
  Quad parabola = u * (2 - u);  // 1 - v^2
  Quad slowRise = -expm1q(-u * x);
  Quad fastRise = -expm1q(-(2 - u) * x);
  Quad slowDecay = 1 - slowRise;  // exp(-(1 - v) x)
  Quad fastDecay = 1 - fastRise;  // exp(-(1 + v) x)
  Quad psi = slowRise * fastRise / scaledSinh;
  Quad damping = expq(-psi * eta - (1 - parabola * r) * x / mu);
  Quad kernels[3] = {
      (slowDecay + fastDecay - v * coth * (slowDecay - fastDecay)) / scaledSinh,
      parabola * coth,
      8 * psi * (1 - scaledSinh) / (scaledSinh * scaledSinh),
  };
  for (int j = 0; j < 3; j++) {
    sum.N[j].re += weight * (kernels[j] * damping - parabola * freeLoop);
  }
}

// The integral over 0 < x < lastTime. The integrand is even in v, so 0 < v < 1 counts twice.
// The grids are graded towards x = 0 and v = 1, down to a fifth of the shortest decay length.
inline FormFactors integrateProperTime(Quad r, Quad eta, Quad mu, Quad lastTime) {
  Quad rateInX = 1 + eta + (1 + fabsq(r)) / mu;
  Quad rateInV = 1 + lastTime * (lastTime < 2 ? rateInX : 1 + fabsq(r) / mu) + eta;
  Rule xRule = gradedRule(lastTime, 0.2Q / rateInX);
  Rule uRule = gradedRule(1, 0.2Q / rateInV);
  FormFactors sum;
  for (const Node &x : xRule) {
    TimeSlice slice = timeSlice(x.position, mu);
    for (const Node &u : uRule) {
      addIntegrand(sum, 2 * x.weight * u.weight, r, eta, mu, slice, u.position);
    }
  }
  return sum;
}

// The `integral` mode, for r < 1. It stops where the integrand has fallen by exp(-70).
// Towards r = 1 a peak of width sqrt(1 - r) grows at v = 0, which the grid does not follow.
inline FormFactors integralFormFactors(Quad r, Quad q, Quad mu) {
  return integrateProperTime(r, 2 * q / mu, mu, 70 * mu / (1 - fmaxq(r, 0)));
}
