"""Sending a server's tracks on, to chart plotters and to TAK."""
