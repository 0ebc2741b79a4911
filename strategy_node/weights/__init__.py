"""The weights, thresholds and margins that shape play, in groups. docs/weights.md is written from these."""
