"""Set-ups that tests and benchmarks share. The product never imports them."""
