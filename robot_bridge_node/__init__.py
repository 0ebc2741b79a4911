"""Carries commands to the robots and feedback back, through an STM32, a radio, a simulator or a user's link."""
