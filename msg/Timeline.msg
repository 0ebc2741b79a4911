# The recording that is being replayed, and what happened in it.
string file
bool holds_decisions  # true for a bag; with a league log, every decision is made anew by today's code
Incident[] incidents
