#!/usr/bin/env bash
# The volatility s at which Black and Scholes price a call at 3. Named parts spare writing d1 twice.
set -euo pipefail

nadir root "S normcdf(d1) - K exp(-r T) normcdf(d2) = 3" --in 0.01,2 --summary \
  --set S=50,K=52,r=0.03,T=0.5 \
  --set "d1=(log(S/K) + (r + s^2/2) T)/(s sqrt(T))" --set "d2=d1 - s sqrt(T)"
