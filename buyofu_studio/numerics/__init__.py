"""Arrays in, arrays out. Nothing here knows of bodies, files or windows.

Warping in time: dtw, dtw_path, dtw_with_jumps, subsequence_dtw, one_pass_decoding
Cutting a series: change_points, lattice, turning_points, edges, gaussian_mixture, beats
Spaces and clusters: pca, kernel_embedding, fourier_features, graph_diffusion, threshold_clustering
Self-organising maps: som, som_grid
Hidden Markov models: hmm, state_tying, trajectory
Rotations: quaternions, euler
Shared by all: arrays, interpolation, sampling, jit
"""
