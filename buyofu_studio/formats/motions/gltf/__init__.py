"""A take as binary glTF 2.0 (.glb)."""
