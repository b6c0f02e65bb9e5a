/* What the C peers share. The lattice tables SHIFT, GX and GY come before this. */
#include <math.h>
#include <string.h>
static inline double myLog(double a) { return log(fabs(a) + (a == 0)); }
static inline double myDivide(double a, double b) { return a / (b + (b == 0)); }
static inline double myPower(double a, double b) {
  double zero = (a == 0) & (b != 0);
  return pow(fabs(a) + (a == 0), b) * (1 - zero);
}
static inline double fade(double t) { return 1 - 3 * t * t + 2 * t * t * t; }
/* Between lattice columns i and i+1, at one y, the noise blends two straight lines. */
typedef struct { double p, q, r, t; } Lines;
static inline Lines lines(int i, double y) {
  int j = floor(y), a = (SHIFT[i & 255] + j) & 255, b = (SHIFT[(i + 1) & 255] + j) & 255;
  int c = (a + 1) & 255, d = (b + 1) & 255;
  double v = y - j, w = fade(v);
  return (Lines){w * GX[a] + (1 - w) * GX[c], w * GY[a] * v + (1 - w) * GY[c] * (v - 1),
                 w * GX[b] + (1 - w) * GX[d], w * GY[b] * v + (1 - w) * GY[d] * (v - 1)};
}
static inline double blend(Lines l, double u) {
  double z = 2 * (fade(u) * (l.p * u + l.q) + (1 - fade(u)) * (l.r * (u - 1) + l.t));
  return z < -1 ? -1 : z > 1 ? 1 : z;
}
static inline double noise(double x, double y) { int i = x; return blend(lines(i, y), x - i); }
static void noise_row(double *restrict out, double step, double y, int n) {
  for (int c = 0, end = 0; c < n; c = end) {
    int i = c * step;
    while (end < n && (int)(end * step) == i) end++;
    Lines l = lines(i, y);
    for (int k = c; k < end; k++) out[k] = blend(l, k * step - i);
  }
}
typedef const struct Node Node;
struct Node { double (*run)(Node *, double, double); Node *a, *b; double value; };
#define RUN(node) (node)->run(node, x, y)
#define OP(name, body) static double op_##name(Node *t, double x, double y) { return body; }
OP(X, x) OP(Y, y) OP(N, noise(x, y)) OP(constant, t->value)
#define EACH_CELL(body) for (int r = 0; r < n; r++) for (int c = 0; c < n; c++) { \
  double x = c * step, y = r * step; out[(long)r * n + c] = body; }
