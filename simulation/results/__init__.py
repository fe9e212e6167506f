"""Reading converged steps: drifts, forces, joints, cells, and the record of a run."""
