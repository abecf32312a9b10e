// Composite Gauss rules, with their nodes in rising order.
#pragma once

#include "../oracle/quadrature.h"

inline void addPanel(Rule &rule, Quad lower, Quad upper) {
  static const Rule panel = gaussRule(14);
  Quad width = upper - lower;
  // gaussRule lists its nodes from the right, and is symmetric.
  for (const Node &node : panel) {
    rule.push_back({lower + width * (1 - node.position) / 2, width * node.weight / 2});
  }
}

// A rule on (0, end) whose panels double from `finest` until they are `widest` long.
inline Rule doublingRule(Quad end, Quad finest, Quad widest) {
  Rule rule;
  for (Quad lower = 0; lower < end;) {
    Quad upper = fminq(end, lower + fminq(widest, fmaxq(lower, finest)));
    addPanel(rule, lower, upper);
    lower = upper;
  }
  return rule;
}
