"""Carries commands to the STM32 on each Pi, or to a simulator, and feedback back."""
