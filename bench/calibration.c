/*
 * The yardstick of a core's speed: Newtonian accelerations by the plainest double loop, in float64.
 * A pair is the pull of one star on one other, at the price of a square root and a division, so a pass over
 * n stars is n(n - 1) pairs. Compile with -O2 alone: the recorded costs of the peers assume scalar code.
 *
 * Usage: calibration [CPU_SECONDS]. The first word printed is the pairs per CPU second.
 */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { STARS = 4096 };

static double mass[STARS], position[3][STARS];
/* Volatile, so that the compiler must carry out every pass. */
static volatile double acceleration[3][STARS];

static void accelerate(int target) {
  double pull[3] = {0, 0, 0};
  for (int source = 0; source < STARS; source++) {
    if (source == target) continue;
    const double x = position[0][source] - position[0][target];
    const double y = position[1][source] - position[1][target];
    const double z = position[2][source] - position[2][target];
    const double squared = x * x + y * y + z * z;
    const double weight = mass[source] / (squared * sqrt(squared));
    pull[0] += weight * x;
    pull[1] += weight * y;
    pull[2] += weight * z;
  }
  for (int axis = 0; axis < 3; axis++) acceleration[axis][target] = pull[axis];
}

static double cpu_seconds(void) { return (double)clock() / CLOCKS_PER_SEC; }

int main(int count, char **words) {
  const double allowed = count > 1 ? strtod(words[1], NULL) : 1;
  for (int star = 0; star < STARS; star++) {
    mass[star] = 1 + star % 7;
    for (int axis = 0; axis < 3; axis++) position[axis][star] = (double)rand() / RAND_MAX;
  }

  const double began = cpu_seconds();
  double pairs = 0;
  while (pairs == 0 || cpu_seconds() - began < allowed) {
    for (int target = 0; target < STARS; target++) accelerate(target);
    pairs += (double)STARS * (STARS - 1);
  }
  printf("%.4e pairs per second\n", pairs / (cpu_seconds() - began));
  return 0;
}
