package org.tacitstm.samples.maze;

/** Two pads to join, on the top layer. Wires are numbered from one. */
record Wire(int number, int from, int to) {}
