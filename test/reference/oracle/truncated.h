// The paper's subtracted sum: the double integral at r = 0, plus the levels l <= lmax, each less
// its value at r = 0.
//
// The paper's N2 is the sum over l <= lmax of 4 R_l dC^n_l/d(eta), where the digamma factor R_l
// is -2 mu times the sum of F over all levels above l. Summed by parts, a level up to lmax has its
// own weight a2, and every higher level has the weight a2 of lmax + 1.
#pragma once

#include <vector>

#include "integral.h"
#include "moments.h"
#include "numbers.h"
#include "quadrature.h"
#include "weights.h"

// The asymptotic series through z^-10. For z > 60 its error is below 1e-22.
inline Quad digammaOfLarge(Quad z) {
  Quad t = 1 / (z * z);
  Quad series = 1 / 12.0Q - t * (1 / 120.0Q - t * (1 / 252.0Q - t * (1 / 240.0Q - t / 132)));
  return logq(z) - 0.5Q / z - t * series;
}

// R_l less its value at r = 0: the integral over u = 1 - v of digamma(S/2mu) at the level l + 1.
inline Quad subtractedDigammaFactor(Quad r, Quad mu, int n, int l) {
  static const Rule rule = gradedRule(2, 0.05Q);
  Quad sum = 0;
  for (const auto &[u, weight] : rule) {
    Quad z = (1 + (2 * (l + 1) + n * u) * mu) / (2 * mu);
    sum += weight * (digammaOfLarge(z - u * (2 - u) * r / (2 * mu)) - digammaOfLarge(z));
  }
  return sum;
}

// The `truncated` mode, with n summed to convergence.
inline FormFactors truncatedFormFactors(Quad r, Quad q, Quad mu, int lmax) {
  Quad eta = 2 * q / mu;
  FormFactors sum = integralFormFactors(0, q, mu);
  // Levels are added one by one until the digamma function's argument is safely large.
  int lastL = fmaxq(lmax, fabsq(r) / mu + 60);
  int lastN = lastUsefulN(eta, lmax);
  for (int n = 0; n <= lastN; n++) {
    std::vector<Weights> weights = weightRow(eta, n, lmax + 1);
    Weights beyond = {0, 0, 0, weights[lmax + 1].a2};
    Quad count = multiplicity(n);
    for (int l = 0; l <= lastL; l++) {
      addLevel(sum, count * mu, l <= lmax ? weights[l] : beyond, subtractedMoments(r, mu, n, l));
    }
    sum.N[2].re -= count * beyond.a2 * subtractedDigammaFactor(r, mu, n, lastL) / 2;
  }
  return sum;
}
