"""A virtual STM32 for each robot, so that the real bridge can be tried with no hardware."""
