"""Music and video beside a take, and videos of the stage."""
