# What the game controller publishes about one team.
string name
int64 score
int64 keeper  # the goalkeeper's robot id
int64 max_robots  # how many may be on the field, after cards
int64 fouls
int64 yellow_cards
int64 red_cards
