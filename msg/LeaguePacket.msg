# One datagram as it arrived. Bags hold these on /league_packets.
int32 kind  # the record type of the league's logs: 3 is the referee, 4 is vision, 7301 our commands
uint8[] data
