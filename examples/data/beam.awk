# A steel cantilever with a load at its tip. Reads metres and newtons from an input file.
{ given[$1] = $2 }
END {
  b = given["width"]; h = given["height"]; span = given["length"]; load = given["load"]
  print "solving the beam"
  printf "mass = %.12g kg\n", 7850 * b * h * span
  printf "stress = %.12g MPa\n", 6 * load * span / (b * h^2) / 1e6
  printf "sag = %.12g mm\n", 4 * load * span^3 / (210e9 * b * h^3) * 1e3
}
