"""A virtual STM32 for each robot, which runs the real firmware, so that the bridge can be tried with no hardware."""
