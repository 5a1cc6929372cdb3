package org.tacitstm.internal.algorithm.hybrid;

/**
 * The work that an algorithm has done for one thread, not counting the emulation's own.
 *
 * @param metadataAccesses loads and stores of metadata inside hardware transactions
 * @param directAccesses those of them that were not tracked
 * @param validationSteps entries of a read set that the slow path checked again
 */
public record Costs(long metadataAccesses, long directAccesses, long validationSteps) {}
