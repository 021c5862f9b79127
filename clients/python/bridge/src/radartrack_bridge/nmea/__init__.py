"""The parts of reading NMEA 0183: the clock, own ship, AIS and a radar's targets."""
