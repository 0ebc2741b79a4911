"""Benchmarks of one robot's bridge and STM32."""
