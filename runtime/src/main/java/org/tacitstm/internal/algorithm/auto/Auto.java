package org.tacitstm.internal.algorithm.auto;

import org.tacitstm.internal.algorithm.norec.Norec;

/**
 * The default algorithm: NOrec for transactions that gain by overlapping, and cheaper modes on the
 * same sequence lock for the rest. {@link ModeSelector} picks a {@link Mode} for each attempt.
 */
public final class Auto extends Norec {}
