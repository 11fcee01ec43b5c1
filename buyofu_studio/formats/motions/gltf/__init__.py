"""glTF 2.0: reading an animation of .glb, .gltf or .vrma, and writing a take as .glb."""
