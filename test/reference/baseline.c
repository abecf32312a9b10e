// The speed baseline: the method of arXiv:1304.3655, one (r, q) point at a time and one term at a
// time, in plain C.
//
//   gcc -O3 -march=native -o baseline baseline.c -lm
//   ./baseline R Q MU LMAX
//
// It prints the number of terms, the nanoseconds per term, and the subtracted sums of N0, N1 and
// N2 over alpha, real part then imaginary. It needs r != 0 and q > 0.
//
// It does less work than the paper, so a speed ratio against it errs low. The Laguerre recurrence
// runs once per n, in double instead of quadruple precision, and neither the r = 0 integral nor
// the far end of the digamma factor is computed. The sums are therefore not the form factors.
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

typedef struct {
  double re;
  double im;
} Complex;

// The integrals of 1, v and v^2 over S(v) - i0 on (-1, 1), where
// S(v) = r v^2 - n mu v + 1 - r + (2l + n) mu.
typedef struct {
  Complex F;
  Complex G;
  Complex H;
} Moments;

// phi(n - 1, l), phi(n, l) and phi(n + 1, l) for l = 0..lmax. Three neighbouring n share each row.
typedef struct {
  double *below;
  double *middle;
  double *above;
} Rows;

// A level adds a0 F - b0 G to N0, a1 (F - H) to N1 and a2 F to N2.
typedef struct {
  double a0;
  double b0;
  double a1;
  double a2;
} Weights;

// phi(n, l) = sqrt(exp(-eta) eta^n l!/(l + n)!) L^n_l(eta), by the three-term recurrence in l.
// The first value can underflow, so its size is carried apart as a logarithm. Tiny values are
// flushed to zero, because subnormal numbers are slow.
static void fillLaguerreRow(double eta, int n, int lmax, double *phi) {
  double logScale = (n * log(eta) - eta - lgamma(n + 1)) / 2;
  double scale = exp(logScale);
  double previous = 0;
  double current = 1;
  double previousRoot = 0;
  phi[0] = scale < 1e-60 ? 0 : scale;
  for (int l = 1; l <= lmax; l++) {
    double root = sqrt((double)l * (l + n));
    double next = ((2 * l + n - 1 - eta) * current - previousRoot * previous) / root;
    previous = current;
    current = next;
    previousRoot = root;
    if (fabs(current) > 1e30) {
      previous *= 1e-30;
      current *= 1e-30;
      logScale += 30 * M_LN10;
      scale = exp(logScale);
    }
    phi[l] = scale < 1e-60 ? 0 : current * scale;
  }
}

// F for S(v) = r v^2 - b v + c. Above the level's threshold, D > 0 and c < r: both roots of S lie
// in (-1, 1), and each adds i pi/sqrt(D).
static Complex zerothMoment(double r, double b, double c) {
  double gap = c - r;
  double D = b * b - 4 * r * c;
  double root = sqrt(fabs(D));
  if (D < 0) {
    return (Complex){2 * atan2(root, gap) / root, 0};
  }
  return (Complex){log(fabs((gap + root) / (gap - root))) / root, gap < 0 ? 2 * M_PI / root : 0};
}

// The moments less their values at r = 0. The integrals of S'/S and S/S give
// 2 r G - b F = log(S(1)/S(-1)) and r H - b G + c F = 2.
static Moments subtractedMoments(double r, double mu, int n, int l) {
  double b = n * mu;
  double atPlusOne = 1 + 2 * l * mu;
  double atMinusOne = atPlusOne + 2 * b;
  double logRatio = log(atPlusOne / atMinusOne);
  double cAtZero = atPlusOne + b;
  double c = cAtZero - r;

  Complex F = zerothMoment(r, b, c);
  Complex G = {(logRatio + b * F.re) / (2 * r), b * F.im / (2 * r)};
  Complex H = {(2 + b * G.re - c * F.re) / r, (b * G.im - c * F.im) / r};

  double FAtZero = n == 0 ? 2 / cAtZero : -logRatio / b;
  double GAtZero = n == 0 ? 0 : (cAtZero * FAtZero - 2) / b;
  double HAtZero = n == 0 ? FAtZero / 3 : cAtZero * GAtZero / b;
  return (Moments){{F.re - FAtZero, F.im}, {G.re - GAtZero, G.im}, {H.re - HAtZero, H.im}};
}

// The weights include mu, and a factor 2 for n > 0, where the level -n contributes alike.
// At the edges, phi(n, -1) = 0 and phi(-1, l) = -phi(1, l - 1).
static Weights levelWeights(Rows rows, double eta, double mu, int n, int l) {
  double middleBefore = l == 0 ? 0 : rows.middle[l - 1];
  double aboveBefore = l == 0 ? 0 : rows.above[l - 1];
  double below = n == 0 ? -aboveBefore : rows.below[l];
  double factor = (n == 0 ? 1 : 2) * mu;
  double a1 = factor * (rows.middle[l] * rows.middle[l] + middleBefore * middleBefore);
  return (Weights){
      .a0 = factor * (below * below + aboveBefore * aboveBefore),
      .b0 = n / eta * a1,
      .a1 = a1,
      .a2 = -8 * factor * sqrt((double)l * (l + n)) / eta * below * aboveBefore,
  };
}

static void addLevel(Complex sums[3], Weights weights, Moments moments) {
  sums[0].re += weights.a0 * moments.F.re - weights.b0 * moments.G.re;
  sums[0].im += weights.a0 * moments.F.im - weights.b0 * moments.G.im;
  sums[1].re += weights.a1 * (moments.F.re - moments.H.re);
  sums[1].im += weights.a1 * (moments.F.im - moments.H.im);
  sums[2].re += weights.a2 * moments.F.re;
  sums[2].im += weights.a2 * moments.F.im;
}

// The weights die off past the turning point, over a width that grows as its cube root.
static int lastUsefulN(double eta, int lmax) {
  double turningPoint = eta + 2 * sqrt(eta * lmax);
  return turningPoint + 5.5 * cbrt(turningPoint);
}

static void sumLevels(Complex sums[3], Rows rows, double r, double eta, double mu, int lastN,
                      int lmax) {
  fillLaguerreRow(eta, 0, lmax, rows.middle);
  for (int n = 0; n <= lastN; n++) {
    fillLaguerreRow(eta, n + 1, lmax, rows.above);
    for (int l = 0; l <= lmax; l++) {
      Moments moments = subtractedMoments(r, mu, n, l);
      addLevel(sums, levelWeights(rows, eta, mu, n, l), moments);
    }
    rows = (Rows){.below = rows.middle, .middle = rows.above, .above = rows.below};
  }
}

static double *allocateRow(int lmax) {
  return calloc(lmax + 1, sizeof(double));
}

int main(int argc, char **argv) {
  if (argc != 5) {
    return 2;
  }
  double r = atof(argv[1]);
  double q = atof(argv[2]);
  double mu = atof(argv[3]);
  int lmax = atoi(argv[4]);
  double eta = 2 * q / mu;
  int lastN = lastUsefulN(eta, lmax);
  Rows rows = {allocateRow(lmax), allocateRow(lmax), allocateRow(lmax)};
  Complex sums[3] = {0};

  clock_t start = clock();
  sumLevels(sums, rows, r, eta, mu, lastN, lmax);
  double nanoseconds = 1e9 * (clock() - start) / CLOCKS_PER_SEC;

  double terms = (lastN + 1.0) * (lmax + 1);
  printf("%.0f %.2f", terms, nanoseconds / terms);
  for (int j = 0; j < 3; j++) {
    printf(" %.10g %.10g", -sums[j].re / (4 * M_PI), -sums[j].im / (4 * M_PI));
  }
  puts("");
}
