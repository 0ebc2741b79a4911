# The skill that one robot runs, and the options that it weighed.
int32 id
string skill
Option[] options
