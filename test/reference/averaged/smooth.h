// The smooth part: the proper-time integral on a complex path, ended where its integrand has died.
// With u = 1 - v and y = 1 - v^2, the integrand of N_j is n_j exp(-f/mu) - y exp(-x/mu)/x.
#pragma once

#include <array>
#include <functional>

#include "panels.h"

using QuadComplex = __complex128;
using Triple = std::array<QuadComplex, 3>;

struct Point {
  Quad r;
  Quad q;
  Quad mu;
};

struct Integrand {
  QuadComplex f;
  QuadComplex slope;  // df/dx
  Triple n;
};

inline QuadComplex oneMinusExp(QuadComplex z) {
  return cabsq(z) > 0.5Q ? 1 - cexpq(-z) : 2 * cexpq(-z / 2) * csinhq(z / 2);
}

inline Integrand integrandAt(QuadComplex x, Quad u, const Point &point) {
  Quad v = 1 - u;
  Quad y = u * (2 - u);
  QuadComplex rise = oneMinusExp(2 * x);
  QuadComplex slowRise = oneMinusExp(u * x);
  QuadComplex fastRise = oneMinusExp((2 - u) * x);
  QuadComplex slow = 1 - slowRise;
  QuadComplex fast = 1 - fastRise;
  QuadComplex coth = (2 - rise) / rise;
  QuadComplex psi = slowRise * fastRise / rise;
  QuadComplex psiSlope =
      (u * slow * fastRise + (2 - u) * fast * slowRise - 2 * (1 - rise) * psi) / rise;
  QuadComplex n0 = (slow + fast - v * coth * (fastRise - slowRise)) / rise;
  QuadComplex n2 = 8 * psi * (1 - rise) / (rise * rise);
  return {x * (1 - y * point.r) + 2 * point.q * psi,
          1 - y * point.r + 2 * point.q * psiSlope,
          {n0, y * coth, n2}};
}

// The first x at which `isBeyond` holds, for a test that holds from there on.
inline Quad firstWhere(Quad start, const std::function<bool(Quad)> &isBeyond) {
  Quad lower = start;
  Quad upper = start;
  while (isBeyond(lower)) lower /= 2;
  while (!isBeyond(upper)) upper *= 2;
  for (int step = 0; step < 120; step++) {
    Quad middle = (lower + upper) / 2;
    (isBeyond(middle) ? upper : lower) = middle;
  }
  return upper;
}

// E1(x).
inline Quad exponentialIntegral(Quad x) {
  if (x > 90) return 0;
  Quad sum = 0;
  for (const Node &node : doublingRule(90, x / 2, 8)) {
    sum += node.weight * expq(-node.position - x) / (node.position + x);
  }
  return sum;
}

// From the saddle along f(x) = f(saddle) + mu s^2, in the upper half plane.
inline Triple descend(Quad saddle, Quad u, const Point &point) {
  Triple sum{};
  Quad mu = point.mu;
  Quad height = crealq(integrandAt(saddle, u, point).f);
  if (height / mu > 2000) return sum;

  Quad offset = saddle * 1e-8Q;
  QuadComplex fall =
      integrandAt(saddle - offset, u, point).slope - integrandAt(saddle + offset, u, point).slope;
  Quad curvature = crealq(fall) / (2 * offset);
  QuadComplex x = saddle;
  QuadComplex velocity = 1.0Qi * sqrtq(2 * mu / curvature);  // dx/ds
  Quad reached = 0;
  for (const Node &node : doublingRule(6.5Q, fminq(1, saddle / cabsq(velocity)) / 2, 0.75Q)) {
    Integrand here;
    while (reached < node.position) {
      // A step is a tenth of the distance to the nearest pole, and Newton's method corrects it.
      Quad toPole = fmaxq(crealq(x), cabsq(csinhq(x)) / (1 + coshq(crealq(x))));
      Quad s = fminq(node.position, reached + 0.1Q * fminq(cabsq(x), toPole) / cabsq(velocity));
      x += velocity * (s - reached);
      for (int step = 0; step < 30; step++) {
        here = integrandAt(x, u, point);
        QuadComplex correction = (here.f - height - mu * s * s) / here.slope;
        x -= correction;
        if (cabsq(correction) < 1e-17Q * cabsq(x - saddle)) break;
      }
      velocity = 2 * mu * s / here.slope;
      reached = s;
    }
    QuadComplex weight = node.weight * velocity * expq(-height / mu - reached * reached);
    for (int j = 0; j < 3; j++) sum[j] += weight * here.n[j];
  }
  return sum;
}

// Along the real axis to the saddle, then down from it. A tiny imaginary part keeps its digits.
inline Triple throughSaddle(Quad u, const Point &point) {
  Triple sum{};
  Quad mu = point.mu;
  Quad y = u * (2 - u);
  Quad saddle = 1e300Q;
  if (y * point.r > 1) {
    saddle = firstWhere(1, [&](Quad x) { return crealq(integrandAt(x, u, point).slope) < 0; });
    sum = descend(saddle, u, point);
  }
  Quad end = firstWhere(
      mu, [&](Quad x) { return x >= saddle || crealq(integrandAt(x, u, point).f) > 70 * mu; });
  for (const Node &node : doublingRule(end, fminq(end / 64, 0.5Q), end / 6)) {
    Integrand here = integrandAt(node.position, u, point);
    Quad damping = expq(-crealq(here.f) / mu);
    Quad subtracted = y * expq(-node.position / mu) / node.position;
    for (int j = 0; j < 3; j++) sum[j] += node.weight * (here.n[j] * damping - subtracted);
  }
  Quad rest = y * exponentialIntegral(end / mu);
  for (int j = 0; j < 3; j++) sum[j] -= rest;
  return sum;
}

// Along the ray arg x = 0.4 pi, no further than |u x| = 2, where the integrand is about exp(-q/mu).
inline Triple alongRay(Quad u, const Point &point) {
  Quad mu = point.mu;
  Quad y = u * (2 - u);
  Quad angle = 0.4Q * M_PIq;
  QuadComplex direction = cexpq(1.0Qi * angle);
  Quad end = firstWhere(mu, [&](Quad t) {
    return u * t >= 2 || crealq(integrandAt(t * direction, u, point).f) > 50 * mu;
  });
  Rule rule;
  for (Quad lower = 0; lower < end;) {
    Quad upper = fminq(end, lower + fminq(end / 20, 0.6Q + 0.25Q * lower));
    addPanel(rule, lower, upper);
    lower = upper;
  }

  Triple sum{};
  for (const Node &node : rule) {
    Integrand here = integrandAt(node.position * direction, u, point);
    QuadComplex damping = direction * cexpq(-here.f / mu);
    Quad subtracted = y * expq(-node.position / mu) / node.position;
    for (int j = 0; j < 3; j++) sum[j] += node.weight * (here.n[j] * damping - subtracted);
  }
  QuadComplex rest = y * (1.0Qi * angle - exponentialIntegral(end / mu));
  for (int j = 0; j < 3; j++) sum[j] += rest;
  return sum;
}

enum class Path { best, saddle, ray };

// N_j/alpha. The best path is the ray where chi = 2 mu sqrt(q) is above 1.
inline Triple smoothPart(const Point &point, Path path = Path::best) {
  Quad q = point.q;
  bool isRay = path == Path::best ? 2 * sqrtq(q) * point.mu > 1 : path == Path::ray;
  Quad finest = 0.02Q / sqrtq(1 + q * (1 + point.mu)) / (isRay ? 1e3Q : sqrtq(1 + q));
  Triple factors{};
  for (const Node &node : doublingRule(1, finest, 0.125Q)) {
    Triple inner = (isRay ? alongRay : throughSaddle)(node.position, point);
    for (int j = 0; j < 3; j++) factors[j] -= node.weight * inner[j] / (2 * M_PIq);
  }
  return factors;
}
