"""Laws of a retrofit's joint: contact, friction, chipping, anchors and studs."""
