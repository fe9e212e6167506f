"""The structure as cells, for drawings and ParaView."""
