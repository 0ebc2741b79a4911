# One thing that a robot could have done with the ball, such as a shot or a pass.
string name
float64 score  # higher is better
float64 target_x  # where the ball would have gone, in the team frame
float64 target_y
bool chosen
