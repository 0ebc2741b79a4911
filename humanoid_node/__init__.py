"""A NAO-sized humanoid (UPennalizers): its simulated body, its motion and its behaviour."""
