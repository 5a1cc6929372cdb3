package org.tacitstm.internal.algorithm.auto;

import org.tacitstm.internal.algorithm.norec.Norec;

/** The default: NOrec for long transactions, and cheaper modes on its sequence lock for others. */
public final class Auto extends Norec {}
