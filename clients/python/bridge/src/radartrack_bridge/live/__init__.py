"""Feeding a server from a socket, a serial port or a CAN bus."""
