/**
 * Hybrid NOrec. Hardware writers advance one sequence lock, and the slow path validates its reads
 * by value whenever that lock has moved.
 */
package org.tacitstm.internal.algorithm.hybrid.hynorec;
