package org.tacitstm.samples.maze;

import java.util.List;

/** The cells of a wire from pad to pad, or none if there was no way through. */
record Route(Wire wire, List<Integer> cells) {}
