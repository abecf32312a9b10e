// Means of kappa/(alpha m) over the energy omega of a real photon across the field, with m = 1.
#pragma once

#include <cmath>

#include "smooth.h"

struct Kappa {
  Extended par = 0;
  Extended perp = 0;
};

// The weight of each omega in a mean.
using Window = std::function<Extended(Extended)>;

// The normalised Laguerre functions phi(n, l) and phi(n, l - 1).
struct Laguerre {
  Extended now = 0;
  Extended before = 0;
};

inline Laguerre laguerre(Extended eta, int n, int l) {
  if (n < 0 || l < 0) return {};
  Laguerre phi{expl((n * logl(eta) - eta - lgammal(n + 1)) / 2), 0};
  Extended root = 0;
  for (int k = 1; k <= l; k++) {
    Extended nextRoot = sqrtl(Extended(k) * (k + n));
    phi = {((2 * k + n - 1 - eta) * phi.now - root * phi.before) / nextRoot, phi.now};
    root = nextRoot;
  }
  return phi;
}

// One level's kappa times d(omega)/dt, where r = threshold + t^2.
inline Kappa levelDensity(Extended mu, int n, int l, Extended r, Extended pseudoThreshold) {
  Extended eta = 2 * r / mu;
  Laguerre phi = laguerre(eta, n, l);
  Extended up = laguerre(eta, n + 1, l - 1).now;
  Extended down = n == 0 ? -up : laguerre(eta, n - 1, l).now;
  Extended weight0 = down * down + up * up;
  Extended weight1 = phi.now * phi.now + phi.before * phi.before;
  Extended weight2 = -8 * sqrtl(Extended(l) * (l + n)) / eta * down * up;
  // The means of v and of v^2 over the two poles.
  Extended v = n * mu / (2 * r);
  Extended vSquared = (n * mu * v - (1 - r + (2 * l + n) * mu)) / r;
  Extended share = -(n > 0 ? 2 : 1) * mu / sqrtl(r - pseudoThreshold);
  Extended n0 = weight0 - n / eta * weight1 * v;
  return {share * (n0 - weight1 * (1 - vSquared)), -share * (n0 - weight2)};
}

// Level by level, each from its own threshold. Levels that open below `lowest` are left out.
inline Kappa exactMean(Extended from, Extended to, Extended mu, const Window &window,
                       Extended lowest = 0) {
  Kappa mean;
  Extended low = from * from / 4;
  Extended high = to * to / 4;
  for (int l = 0; 1 + 2 * l * mu < high; l++) {
    for (int n = 0;; n++) {
      Extended a = sqrtl(1 + 2 * l * mu);
      Extended b = sqrtl(1 + 2 * (l + n) * mu);
      Extended threshold = (a + b) * (a + b) / 4;
      if (threshold >= high) break;
      if (threshold < lowest) continue;

      Extended first = sqrtl(fmaxl(low - threshold, 0));
      Extended last = sqrtl(high - threshold);
      int panels = 2 + (last * last - first * first) * (0.5L / mu + 8 / (high - low));
      Rule rule;
      for (int panel = 0; panel < panels; panel++) {
        addPanel(rule, first + (last - first) * panel / panels,
                 first + (last - first) * (panel + 1) / panels);
      }
      for (const Node &node : rule) {
        Extended t = node.position;
        Extended r = threshold + t * t;
        Extended weight = Extended(node.weight) * window(2 * sqrtl(r));
        Kappa density = levelDensity(mu, n, l, r, (a - b) * (a - b) / 4);
        mean.par += weight * density.par;
        mean.perp += weight * density.perp;
      }
    }
  }
  return mean;
}

inline Kappa smoothMean(Extended from, Extended to, Extended mu, const Window &window, int nodes) {
  Kappa mean;
  for (const Node &node : gaussRule(nodes)) {
    Extended omega = from + (to - from) * (1 + node.position) / 2;
    Extended weight = (to - from) / 2 * node.weight * window(omega) * omega;
    Triple N = smoothPart({omega * omega / 4, omega * omega / 4, mu});
    mean.par += weight * cimagq(N[0] - N[1]);
    mean.perp -= weight * cimagq(N[0] - N[2]);
  }
  return mean;
}

// Only the levels within this many mu of an edge count.
constexpr int EDGE_REACH = 38;

// The integral of the low-pass kernel from |gap| to infinity, with the sign of the gap.
inline Extended edgeFilter(Extended gap) {
  constexpr int PER_UNIT = 4096;
  constexpr int STEPS = EDGE_REACH * PER_UNIT;
  static const std::vector<Extended> table = [] {
    std::vector<Extended> sums(STEPS + 1, 0);
    for (int i = STEPS - 1; i >= 0; i--) {
      Extended u = (i + 0.5L) / PER_UNIT;
      Extended kernel = sinl(1.6L * u) / (M_PIl * u) * expl(-0.29L * 0.29L * u * u / 4);
      sums[i] = sums[i + 1] + kernel / PER_UNIT;
    }
    return sums;
  }();
  Extended place = fminl(fabsl(gap) * PER_UNIT, STEPS - 1);
  int i = place;
  return copysignl(1, gap) * (table[i] + (place - i) * (table[i + 1] - table[i]));
}

// The integral over omega, up to `edge`, of the part of kappa that oscillates.
inline Kappa edgeShare(Extended edge, Extended mu) {
  Extended r = edge * edge / 4;
  Extended low = r - EDGE_REACH * mu;
  Extended high = r + EDGE_REACH * mu;
  auto window = [&](Extended omega) { return edgeFilter((r - omega * omega / 4) / mu); };
  Kappa below = exactMean(2 * sqrtl(low), edge, mu, window, low);
  Kappa above = exactMean(edge, 2 * sqrtl(high), mu, window, low);
  return {below.par + above.par, below.perp + above.perp};
}
