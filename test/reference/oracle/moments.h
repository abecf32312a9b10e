// The paper's F, G and H: the integrals of 1, v and v^2 over S(v) - i0 on -1 < v < 1, where
//
//   S(v) = r v^2 + b v + c,   b = -n mu,   c = 1 - r + (2l + n) mu.
#pragma once

#include "numbers.h"

struct Moments {
  Complex F;
  Complex G;
  Complex H;
};

struct Denominator {
  Quad b;
  Quad c;
  Quad atPlusOne;   // S(1), the squared mass of the lighter particle of the pair
  Quad atMinusOne;  // S(-1), that of the heavier
};

inline Denominator denominator(Quad r, Quad mu, int n, int l) {
  return {-n * mu, 1 - r + (2 * l + n) * mu, 1 + 2 * l * mu, 1 + 2 * (l + n) * mu};
}

// r = 0 and n = 0, where S = c.
inline Moments momentsOfConstant(const Denominator &S) {
  Moments moments;
  moments.F.re = 2 / S.c;
  moments.H.re = 2 / (3 * S.c);
  return moments;
}

// r = 0 and n > 0, where S = b v + c.
inline Moments momentsOfLine(const Denominator &S) {
  Quad F = logq(S.atPlusOne / S.atMinusOne) / S.b;
  Quad G = (2 - S.c * F) / S.b;
  Quad H = -S.c * G / S.b;
  return {{F, 0}, {G, 0}, {H, 0}};
}

// F for r != 0. Above the level's threshold, D > 0 and c < r: both roots of S lie in (-1, 1),
// and each adds i pi/sqrt(D).
inline Complex zerothMoment(Quad r, const Denominator &S) {
  Quad D = S.b * S.b - 4 * r * S.c;
  Quad root = sqrtq(fabsq(D));
  Quad gap = S.c - r;
  if (D < 0) {
    return {2 * atan2q(root, gap) / root, 0};
  }
  // gap^2 - D = S(1) S(-1), which spares the difference |gap| - root.
  Quad sum = fabsq(gap) + root;
  Quad magnitude = logq(sum * sum / (S.atPlusOne * S.atMinusOne)) / root;
  return {gap > 0 ? magnitude : -magnitude, gap < 0 ? 2 * M_PIq / root : 0};
}

// The integrals of S'/S and S/S give 2 r G + b F = log(S(1)/S(-1)) and r H + b G + c F = 2.
// Solving them cancels as (mu/r)^2, so even 34 digits run out near |r| = 1e-9 mu.
inline Moments momentsOfParabola(Quad r, const Denominator &S) {
  Quad logRatio = logq(S.atPlusOne / S.atMinusOne);
  Complex F = zerothMoment(r, S);
  Complex G = {(logRatio - S.b * F.re) / (2 * r), -S.b * F.im / (2 * r)};
  Complex H = {(2 - S.b * G.re - S.c * F.re) / r, (-S.b * G.im - S.c * F.im) / r};
  return {F, G, H};
}

inline Moments levelMoments(Quad r, Quad mu, int n, int l) {
  Denominator S = denominator(r, mu, n, l);
  if (r != 0) {
    return momentsOfParabola(r, S);
  }
  return n == 0 ? momentsOfConstant(S) : momentsOfLine(S);
}

// The moments less their values at r = 0, which are real.
inline Moments subtractedMoments(Quad r, Quad mu, int n, int l) {
  Moments moments = levelMoments(r, mu, n, l);
  Moments atZero = levelMoments(0, mu, n, l);
  moments.F.re -= atZero.F.re;
  moments.G.re -= atZero.G.re;
  moments.H.re -= atZero.H.re;
  return moments;
}
