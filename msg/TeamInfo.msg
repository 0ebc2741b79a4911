string name
int64 score
int64 keeper
int64 max_robots
int64 fouls
int64 yellow_cards
int64 red_cards
