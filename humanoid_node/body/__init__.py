"""The simulated body. Only this package needs MuJoCo."""
