int32 id
bool drives
bool kicks  # straight, along the ground
bool chips
bool dribbles
bool senses_ball  # without a ball sensor that can be trusted, a kick has to be forced
string reason  # why an ability is missing, for people to read
