// Reference values of what is averaged over the thresholds, divided by alpha, with m = 1.
// It reads lines from standard input, and prints one line for each:
//
//   smooth R Q MU      chi0, chi1 and chi2 (re, im) of the smooth part, for r - q < 1
//   saddle R Q MU      the same on the path through the saddle
//   ray R Q MU         the same on the ray
//   bin FROM TO MU     the exact means of kappa_par and kappa_perp over FROM < omega < TO
//   wide FROM TO MU    those of the smooth part
//   edges FROM TO MU   those of the smooth part, plus the shares of the two edges
//   bell MID WIDTH MU  the means under a Gaussian in omega: exact, then of the smooth part
#include <cstdio>
#include <string>

#include "averaged/means.h"

void printSmooth(const Point &point, Path path) {
  Triple N = smoothPart(point, path);
  for (QuadComplex chi : {-N[0], N[0] - N[1], N[0] - N[2]}) {
    printf("%.16Le %.16Le ", Extended(crealq(chi)), Extended(cimagq(chi)) + 0.0L);
  }
}

void printKappa(Kappa kappa) { printf("%.13Le %.13Le ", kappa.par, kappa.perp); }

void printBin(const std::string &mode, Extended from, Extended to, Extended mu) {
  auto flat = [&](Extended) { return 1 / (to - from); };
  Kappa mean = mode == "bin" ? exactMean(from, to, mu, flat) : smoothMean(from, to, mu, flat, 8);
  if (mode == "edges") {
    Kappa lower = edgeShare(from, mu);
    Kappa upper = edgeShare(to, mu);
    mean.par += (upper.par - lower.par) / (to - from);
    mean.perp += (upper.perp - lower.perp) / (to - from);
  }
  printKappa(mean);
}

void printBell(Extended middle, Extended width, Extended mu) {
  auto bell = [&](Extended omega) {
    Extended z = (omega - middle) / width;
    return expl(-z * z / 2) / (width * sqrtl(2 * M_PIl));
  };
  printKappa(exactMean(middle - 7 * width, middle + 7 * width, mu, bell));
  printKappa(smoothMean(middle - 7 * width, middle + 7 * width, mu, bell, 36));
}

int main() {
  char word[16];
  double first, second, mu;
  while (scanf("%15s %lf %lf %lf", word, &first, &second, &mu) == 4) {
    std::string mode = word;
    if (mode == "smooth") printSmooth({first, second, mu}, Path::best);
    else if (mode == "saddle") printSmooth({first, second, mu}, Path::saddle);
    else if (mode == "ray") printSmooth({first, second, mu}, Path::ray);
    else if (mode == "bell") printBell(first, second, mu);
    else printBin(mode, first, second, mu);
    puts("");
    fflush(stdout);
  }
}
