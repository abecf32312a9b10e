// The infinite Landau sum at any r, by cutting the proper time at X.
//
// Below X the double integral is finite for every r. Above X the integrand is expanded in levels.
// With E(v) = S(v)/mu, each level integrates to exp(-E X)/E, so the sum converges exponentially.
// Open channels have E < 0 and make both parts as large as exp(r X/mu), which bounds X.
#pragma once

#include <cmath>
#include <vector>

#include "integral.h"
#include "moments.h"
#include "numbers.h"
#include "quadrature.h"
#include "weights.h"

// Bounds on the least E X of a level. Above the first it is dropped. Below the second, 1/E has
// a pole too near the real v for a Gauss rule.
constexpr int NEGLIGIBLE_EXPONENT = 48;
constexpr int SMOOTH_EXPONENT = 6;

// E1(x), the integral of exp(-t)/t over t > x.
inline Quad exponentialIntegral(Quad x) {
  Quad sum = 0;
  for (const Node &node : gradedRule(200, x / 4)) {
    sum += node.weight * expq(-node.position - x) / (node.position + x);
  }
  return sum;
}

// A node of the rule in v, with what the levels of one n need there.
struct LevelNode {
  Extended v;
  Extended weight;
  Extended energyAtZeroL;  // E = energyAtZeroL + 2l
  Extended decay;          // exp(-E X) at the current l
};

inline std::vector<LevelNode> levelNodes(const Rule &rule, Quad r, Quad mu, int n, Quad X) {
  std::vector<LevelNode> nodes;
  for (const auto &[v, weight] : rule) {
    Quad energy = (1 - (1 - v * v) * r) / mu + n * (1 - v);
    nodes.push_back({(Extended)v, (Extended)weight, (Extended)energy, (Extended)expq(-energy * X)});
  }
  return nodes;
}

// The least S(v) on (-1, 1), for r >= 0: at the vertex v = n mu/2r if that is inside, else at 1.
inline Quad leastDenominator(Quad r, Quad mu, int n, int l) {
  if (r > 0 && n * mu < 2 * r) {
    return 1 - r + (2 * l + n) * mu - n * mu * n * mu / (4 * r);
  }
  return 1 + 2 * l * mu;
}

// exp(-E X) - 1.
inline Extended decayLessOne(const LevelNode &node, Extended exponent) {
  return fabsl(exponent) < 0.5L ? expm1l(-exponent) : node.decay - 1;
}

// The integrals of 1, v and v^2 times exp(-E X)/E, or, with the pole removed, times the entire
// function (exp(-E X) - 1)/E.
inline Moments dampedMoments(const std::vector<LevelNode> &nodes, int l, Extended X,
                             bool removePole) {
  Extended F = 0;
  Extended G = 0;
  Extended H = 0;
  for (const LevelNode &node : nodes) {
    Extended energy = node.energyAtZeroL + 2 * l;
    Extended numerator = removePole ? decayLessOne(node, energy * X) : node.decay;
    Extended term = node.weight * numerator / energy;
    F += term;
    G += term * node.v;
    H += term * node.v * node.v;
  }
  return {{F, 0}, {G, 0}, {H, 0}};
}

inline bool isSignificant(const Weights &weights) {
  return fabsl(weights.a0) + weights.a1 + fabsl(weights.a2) > 1e-30L;
}

// Adds the proper times above X for the levels of one n. A pole that was removed comes back in
// closed form, and with it the whole imaginary part.
inline void addLateTimes(FormFactors &sum, Quad r, Quad mu, int n, Quad X,
                         const std::vector<Weights> &weights, const Rule &rule) {
  std::vector<LevelNode> nodes = levelNodes(rule, r, mu, n, X);
  Extended decayPerL = expq(-2 * X);
  for (int l = 0; l < (int)weights.size(); l++) {
    Quad leastExponent = leastDenominator(r, mu, n, l) * X / mu;
    if (r >= 0 && leastExponent > NEGLIGIBLE_EXPONENT) {
      break;
    }
    if (isSignificant(weights[l])) {
      bool removePole = leastExponent < SMOOTH_EXPONENT || r < 0;
      addLevel(sum, multiplicity(n), weights[l], dampedMoments(nodes, l, X, removePole));
      if (removePole) {
        addLevel(sum, multiplicity(n) * mu, weights[l], levelMoments(r, mu, n, l));
      }
    }
    for (LevelNode &node : nodes) {
      node.decay *= decayPerL;
    }
  }
}

// The `exact` mode. The result must not depend on `cut`.
inline FormFactors exactFormFactors(Quad r, Quad q, Quad mu, Quad cut) {
  Quad eta = 2 * q / mu;
  Quad X = cut * mu / fmaxq(fabsq(r), 10 * mu);
  FormFactors sum = integrateProperTime(r, eta, mu, X);

  // The free loop above X, where 1 - v^2 integrates to 4/3.
  Quad freeLoop = 4 * exponentialIntegral(X / mu) / 3;
  for (Complex &formFactor : sum.N) {
    formFactor.re -= freeLoop;
  }

  int lastL = (fmaxq(r, 0) / mu + NEGLIGIBLE_EXPONENT / X) / 2 + 1;
  int lastN = lastUsefulN(eta, lastL);
  // The rule has to resolve exp(n X v) and exp(-cut v^2).
  Rule rule = gaussRule(48 + 4 * (int)sqrtq(lastN * X + cut) + 2 * (int)cut);
  for (int n = 0; n <= lastN; n++) {
    addLateTimes(sum, r, mu, n, X, weightRow(eta, n, lastL), rule);
  }
  return sum;
}
