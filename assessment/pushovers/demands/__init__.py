"""What a pushover asks of each member, wall and beam-column joint, at each of its steps."""
