# Prints the range in metres of a ball thrown at 40 m/s with quadratic drag, by Euler steps.
BEGIN {
  angle = degrees * atan2(0, -1) / 180
  u = 40 * cos(angle); w = 40 * sin(angle); dt = 0.0005
  do {
    drag = 0.006 * sqrt(u * u + w * w)
    u -= drag * u * dt; w -= (9.81 + drag * w) * dt
    x += u * dt; y += w * dt
  } while (y > 0)
  printf "%.12g\n", x - y * u / w
}
