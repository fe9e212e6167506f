"""What joins frames into a building: shared columns, floors and footings."""
