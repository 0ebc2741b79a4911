"""Works out what each of our robots is able to do, from what it reports and from what it is seen to do."""
