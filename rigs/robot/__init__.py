"""Rigs for one robot's bridge and STM32."""
