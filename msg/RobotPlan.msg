# The way that one robot is to go, and what keeps it from going straight to its target.
int32 id
Vec[] route  # in the team frame
string held_back_by  # a rule or an obstacle, in words; empty if there is none
