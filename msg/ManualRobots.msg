# Our robots that are driven by hand, and so take no part in the play.
int32[] ids
