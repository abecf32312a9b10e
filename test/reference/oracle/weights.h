// The weights of the Landau levels (n, l). They depend on eta = 2q/mu and not on r.
// They are made of the normalised Laguerre functions, whose squares are the paper's C^n_l:
//
//   phi(n, l) = sqrt(exp(-eta) eta^n l!/(l + n)!) L^n_l(eta).
#pragma once

#include <cmath>
#include <vector>

#include "moments.h"
#include "numbers.h"

// A level adds a0 F - b0 G to N0, a1 (F - H) to N1 and a2 F to N2.
struct Weights {
  Extended a0 = 0;
  Extended b0 = 0;
  Extended a1 = 0;
  Extended a2 = 0;
};

// Fills the row from its first entry, in the precision `Real`, by
//   sqrt(l (l + n)) phi_l = (2l + n - 1 - eta) phi_(l-1) - sqrt((l - 1)(l - 1 + n)) phi_(l-2).
template <typename Real>
void recurInL(Real eta, int n, Real (*squareRoot)(Real), std::vector<Extended> &phi) {
  Real previous = 0;
  Real current = phi[0];
  Real previousRoot = 0;
  for (int l = 1; l < (int)phi.size(); l++) {
    Real root = squareRoot((Real)l * (l + n));
    Real next = ((2 * l + n - 1 - eta) * current - previousRoot * previous) / root;
    previous = current;
    current = next;
    previousRoot = root;
    phi[l] = current;
  }
}

// phi(n, l) for l = 0..lastL. The row n = -1 is left zero.
inline std::vector<Extended> laguerreRow(Extended eta, int n, int lastL) {
  std::vector<Extended> phi(lastL + 1, 0);
  if (n < 0) {
    return phi;
  }
  phi[0] = expq((n * logq(eta) - eta - lgammaq(n + 1)) / 2);
  // A small eta loses its digits beside 2l + n.
  if (eta < 1) {
    recurInL<Quad>(eta, n, sqrtq, phi);
  } else {
    recurInL<Extended>(eta, n, sqrtl, phi);
  }
  return phi;
}

// The limit eta -> 0, which leaves only n = 0 and n = 1.
inline std::vector<Weights> weightsAtZeroEta(int n, int lastL) {
  std::vector<Weights> weights(lastL + 1);
  for (int l = 0; l <= lastL; l++) {
    if (n == 0) {
      weights[l] = {0, 0, l == 0 ? 1.0L : 2.0L, 8.0L * l * l};
    } else if (n == 1) {
      weights[l] = {1, 2.0L * l + 1, 0, -4.0L * l * (l + 1)};
    }
  }
  return weights;
}

// The weights for l = 0..lastL. Here a2 is -8 times the sum of dC^n_k/d(eta) over k < l, as in
// the paper, so that it checks the closed form which the library uses.
inline std::vector<Weights> weightRow(Extended eta, int n, int lastL) {
  if (eta == 0) {
    return weightsAtZeroEta(n, lastL);
  }
  std::vector<Extended> below = laguerreRow(eta, n - 1, lastL);
  std::vector<Extended> phi = laguerreRow(eta, n, lastL);
  std::vector<Extended> above = laguerreRow(eta, n + 1, lastL);
  // phi(-1, l) = -phi(1, l - 1), so at n = 0 the row above stands in for the row below as well.
  int aboveCount = n == 0 ? 2 : 1;
  std::vector<Weights> weights(lastL + 1);
  Quad derivativeSum = 0;
  for (int l = 0; l <= lastL; l++) {
    Extended phiBefore = l == 0 ? 0 : phi[l - 1];
    Extended aboveBefore = l == 0 ? 0 : above[l - 1];
    weights[l].a0 = below[l] * below[l] + aboveCount * aboveBefore * aboveBefore;
    weights[l].a1 = phi[l] * phi[l] + phiBefore * phiBefore;
    weights[l].b0 = n / eta * weights[l].a1;
    weights[l].a2 = -8 * derivativeSum;
    derivativeSum += (n / eta - 1) * phi[l] * phi[l] - 2 * sqrtl(l / eta) * phi[l] * aboveBefore;
  }
  return weights;
}

// The last n worth summing for l <= lastL. Past the turning point the weights fall as an Airy
// function does, over a width that grows as the cube root.
inline int lastUsefulN(Extended eta, int lastL) {
  if (eta == 0) {
    return 1;
  }
  Extended turningPoint = eta + 2 * sqrtl(eta * (lastL + 1));
  return turningPoint + 16 * cbrtl(turningPoint + 1) * (1 + cbrtl(eta / (lastL + 1))) + 25;
}

// The levels n and -n contribute alike.
inline int multiplicity(int n) {
  return n == 0 ? 1 : 2;
}

inline void addLevel(FormFactors &sum, Quad factor, const Weights &weights,
                     const Moments &moments) {
  const auto &[F, G, H] = moments;
  sum.N[0].re += factor * (weights.a0 * F.re - weights.b0 * G.re);
  sum.N[0].im += factor * (weights.a0 * F.im - weights.b0 * G.im);
  sum.N[1].re += factor * weights.a1 * (F.re - H.re);
  sum.N[1].im += factor * weights.a1 * (F.im - H.im);
  sum.N[2].re += factor * weights.a2 * F.re;
  sum.N[2].im += factor * weights.a2 * F.im;
}
