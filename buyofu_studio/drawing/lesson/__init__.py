"""A dance as a pupil meets it: what there is to learn, and the page that plays it. None of this needs Qt."""
