"""The pieces that parts are meshed from: members, panels and joints, and how they are drawn."""
