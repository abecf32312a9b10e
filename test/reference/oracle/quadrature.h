// Gauss-Legendre rules, plain and graded.
#pragma once

#include <vector>

#include "numbers.h"

struct Node {
  Quad position;
  Quad weight;
};

using Rule = std::vector<Node>;

struct Legendre {
  Quad value;
  Quad slope;
};

// P_degree(x) and its derivative, from k P_k = (2k - 1) x P_(k-1) - (k - 1) P_(k-2).
inline Legendre legendre(int degree, Quad x) {
  Quad previous = 1;
  Quad current = x;
  for (int k = 2; k <= degree; k++) {
    Quad next = ((2 * k - 1) * x * current - (k - 1) * previous) / k;
    previous = current;
    current = next;
  }
  return {current, degree * (x * current - previous) / (x * x - 1)};
}

// The rule on (-1, 1). From the asymptotic roots, eight Newton steps are enough for 34 digits.
inline Rule gaussRule(int nodeCount) {
  Rule rule;
  for (int i = 0; i < nodeCount; i++) {
    Quad x = cosq(M_PIq * (i + 0.75Q) / (nodeCount + 0.5Q));
    Legendre polynomial{};
    for (int step = 0; step < 8; step++) {
      polynomial = legendre(nodeCount, x);
      x -= polynomial.value / polynomial.slope;
    }
    rule.push_back({x, 2 / ((1 - x * x) * polynomial.slope * polynomial.slope)});
  }
  return rule;
}

// A rule on (0, end) whose panels halve towards 0 until one is shorter than `finest`.
// It resolves a feature at 0 of any width down to `finest`, and no narrow feature elsewhere.
inline Rule gradedRule(Quad end, Quad finest) {
  static const Rule panel = gaussRule(20);
  Rule rule;
  Quad upper = end;
  while (upper > 0) {
    Quad lower = upper < finest ? 0 : upper / 2;
    Quad width = upper - lower;
    for (const Node &node : panel) {
      rule.push_back({lower + width * (1 + node.position) / 2, width * node.weight / 2});
    }
    upper = lower;
  }
  return rule;
}
