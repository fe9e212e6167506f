"""From the description to nodes, batches of elements, and the quadrilaterals that draw them."""
